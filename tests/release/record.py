"""Record the installed package as a release: from tests/, `python -m release.record VERSION`."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import hullfatigue

from .interface import command_interface, python_interface
from .keys import key_interface
from .outputs import folder_fields
from .releases import HERE, Release
from .scripts import run_script

STORED = ("*.json", "*.csv", "response.nc", "fatigue.nc", "screening/screening.*", "study.nc")


def record(release):
    release.stored.mkdir()  # which refuses to record a release twice
    _write(release, "python", python_interface())
    _write(release, "commands", command_interface())
    _write(release, "keys", key_interface())
    _write(release, "names", _built_in_names())
    with tempfile.TemporaryDirectory() as scratch:
        _record_whole_runs(release, Path(scratch))
        _record_quick_scripts(release, Path(scratch))
        _record_quick_config(release, Path(scratch))


def _built_in_names():
    from hullfatigue.fatigue import curves, scatter  # the tests use the names, and need no list of today's

    diagrams = [*scatter.SCATTER_DIAGRAMS, *scatter.NAMED_SEAS]
    return {"curves": list(curves.built_in_curves()), "scatter_diagrams": diagrams}


def _record_whole_runs(release, scratch):
    for name, lines in release.scripts("whole").items():
        folder = release.copy_to(scratch / name)
        _write(release, f"outputs/{name}", run_script(lines, folder))
        _store(folder / "out", release.stored / name)


def _record_quick_scripts(release, scratch):
    for name, lines in release.scripts("quick").items():
        _write(release, f"outputs/{name}", run_script(lines, release.copy_to(scratch / name)))


def _record_quick_config(release, scratch):
    run = hullfatigue.run(release.inputs / "shipped" / "quick.yaml", out=scratch / "quick", workers=1, quiet=True)
    _write(release, "outputs/quick", folder_fields(run.folder))
    for name, lines in release.scripts("after_quick").items():
        folder = release.copy_to(scratch / name)
        shutil.copytree(run.folder, folder / "quick")
        _write(release, f"outputs/{name}", run_script(lines, folder))


def _store(results, target):
    """What Python opens and the tables to check it against, with those of a study's first variant."""
    for folder in (results, *sorted(results.glob("variants/*"))[:1]):
        for path in (path for pattern in STORED for path in folder.glob(pattern)):
            copy = target / path.relative_to(results)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)


def _write(release, name, content):
    path = release.folder / "record" / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    record(Release(HERE / sys.argv[1]))
