"""The package installed away from the clone, with no display, and the docs followed word for word."""

import json
import re
import shutil
import sys

import pytest

from support.commands import call
from support.pages import GUIDES, TUTORIAL, blocks, follow
from support.ships import ROOT

DOCS = ROOT / "docs"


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


def test_the_tutorial_from_a_wheel_as_far_as_its_design(installed, tmp_path):
    """`benchmarks/tutorial.py` goes on to the end."""
    (folder := tmp_path / "mes bâteaux").mkdir()
    follow(TUTORIAL, [installed[0] / "hullfatigue"], folder, until="design")
    summary = json.loads((folder / "results/ferry/summary.json").read_text("utf-8"))
    assert summary["welds"]["failing"] and summary["advice"] and not summary["passes"]
    assert "welds fall short of the design life" in (folder / "results/ferry/report.html").read_text("utf-8")
    assert (folder / "results/outwards/study.csv").read_text("utf-8").count(",ok,") == 2


@pytest.mark.parametrize(
    ("guide", "results", "words"),
    [
        ("tanker", "tanker", "On the map"),
        ("own-model", "yard", "Sheet: auto 1"),
        ("side-hull-study", "sides", "Pareto"),
    ],
)
def test_a_guide_from_a_wheel(installed, tmp_path, guide, results, words):
    """`benchmarks/tutorial.py` follows the ferry's too, which is slow."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    follow(GUIDES / f"{guide}.md", [installed[0] / "hullfatigue"], tmp_path)
    assert words in (tmp_path / "results" / results / "report.html").read_text("utf-8")
    if (summary := tmp_path / "results" / results / "summary.json").exists():
        assert all(each["passed"] for each in json.loads(summary.read_text("utf-8"))["checks"].values())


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
