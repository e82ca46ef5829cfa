"""The result of a command that is not a run."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hullfatigue.cache.files import check_writable, replacing
from hullfatigue.cache.store import FORMAT_VERSION
from hullfatigue.report.summary import as_json
from hullfatigue.report.tables import writers

File = str | PathLike[str]


@dataclass(frozen=True)
class Analysis:
    summary: dict[str, Any]
    """What the command prints with --json, `warnings` included."""
    data: dict[str, xr.Dataset]
    """Its datasets, by name."""

    def save(self, folder: File) -> None:
        """Write the summary as <its kind>.json, the tables as CSV, and any plot."""
        check_writable(Path(folder))
        kind, files = self.summary["kind"], writers(self.data)
        files[f"{kind}.json"] = lambda path: path.write_text(as_json(self.summary), "utf-8")
        if "tests" in self.data:
            from hullfatigue.report.figures import fit_figure  # matplotlib is slow to import

            files[f"{kind}.png"] = lambda path: path.write_bytes(fit_figure(self.data["tests"], self.summary))
        for name, write in files.items():
            with replacing(Path(folder, name)) as path:
                write(path)


def analysis(
    kind: str, facts: Mapping[str, Any], inputs: Mapping[str, Any], warnings: list[str], data: dict[str, xr.Dataset]
) -> Analysis:
    stamp = {"kind": kind, "format_version": FORMAT_VERSION, "hullfatigue": version("hullfatigue")}
    return Analysis({**stamp, **facts, "inputs": inputs, "warnings": warnings}, data)
