"""The package installed away from the clone, with no display, and the docs followed word for word."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from support.pages import blocks
from support.ships import ROOT

DOCS = ROOT / "docs"
HEADLESS = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and name != "PYTHONPATH"}


def call(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=HEADLESS, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The programs of a new environment that has the built wheel; and a repository of the files as they are now."""
    folder = tmp_path_factory.mktemp("installed")
    source, programs = folder / "source", folder / "venv" / "bin"
    for name in call("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    for arguments in (["init"], ["add", "."], ["commit", "-m", "The files under test"]):
        call("git", "-c", "user.name=test", "-c", "user.email=", *arguments, cwd=source)
    call(sys.executable, "-m", "venv", "venv", cwd=folder)
    call(programs / "pip", "wheel", "--no-deps", source, cwd=folder)
    call(programs / "pip", "install", "--no-compile", *folder.glob("*.whl"), cwd=folder)
    return programs, source


def test_the_tutorial_from_a_wheel(installed, tmp_path):
    (folder := tmp_path / "mes bâteaux").mkdir()
    config, output, lives = folder / "ferry.yaml", "", []
    for kind, text in blocks(DOCS / "tutorial.md"):
        if kind == "console":
            for line in text.splitlines():
                output = call(installed[0] / "hullfatigue", *shlex.split(line)[1:], cwd=folder)
                lives += (
                    [json.loads((folder / "results/ferry/summary.json").read_text("utf-8"))] if " run " in line else []
                )
        elif kind == "diff":
            old, new = ("\n".join(line[1:] for line in text.splitlines() if line[0] == sign) for sign in "-+")
            assert config.read_text("utf-8").count(old) == 1
            config.write_text(config.read_text("utf-8").replace(old, new), "utf-8")
        elif kind == "yaml":
            (folder / re.match(r"# (\S+)", text)[1]).write_text(text, "utf-8")
        elif kind == "text":
            assert_printed(text, output)
    assert min(spot["life_years"] for spot in lives[0]["hot_spots"].values()) < 25
    assert min(spot["life_years"] for spot in lives[-1]["hot_spots"].values()) > 25
    assert lives[-1]["welds"]["failing"] and not lives[-1]["passes"]
    assert "welds fall short of the design life" in (folder / "results/ferry/report.html").read_text("utf-8")


def assert_printed(shown, output):
    """Each line that a page shows was printed, with its numbers to 5 %, as on another processor."""
    number = r"\d+(?:\.\d+)?"
    printed = {re.sub(number, "#", " ".join(line.split())): re.findall(number, line) for line in output.splitlines()}
    for line in shown.splitlines():
        found = printed[re.sub(number, "#", " ".join(line.split()))]
        assert [*map(float, found)] == pytest.approx([*map(float, re.findall(number, line))], rel=0.05), output


def test_a_monohull_from_a_git_url(installed, tmp_path):
    programs, source = installed
    call(programs / "pip", "install", "--no-deps", "--force-reinstall", f"git+{source.as_uri()}", cwd=tmp_path)
    for arguments in (
        ["init", "--monohull", "--length", 40, "--speed", 0],
        ["check", "ship.yaml"],
        ["run", "ship.yaml", "--set", "welds=none"],
    ):
        call(programs / "hullfatigue", *arguments, cwd=tmp_path)
    assert "‘deck edge’ governs" in (tmp_path / "results/ship/report.html").read_text("utf-8")


def test_the_python_examples_as_scripts_with_no_guard(installed, tmp_path):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    scripts = [text for page in sorted(DOCS.glob("*.md")) for kind, text in blocks(page) if kind == "python"]
    assert len(scripts) >= 2
    for text in scripts:
        (tmp_path / "example.py").write_text(text, "utf-8")
        assert re.search(r"\d\.\d", call(installed[0] / "python", "example.py", cwd=tmp_path))
