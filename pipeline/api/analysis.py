"""The result of a command that is not a run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hullfatigue.storage.files import check_writable
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.summary import as_json, stamp
from hullfatigue.storage.tables import writers

File = str | PathLike[str]


@dataclass(frozen=True)
class Analysis:
    summary: dict[str, Any]
    """What the command prints with --json, `readings` and `warnings` included."""
    data: dict[str, xr.Dataset]
    """Its datasets, by name."""
    _assessment: Any = field(default=None, repr=False, compare=False)

    def save(self, folder: File) -> None:
        """Write the summary as <its kind>.json and the tables as CSV; for a damage or a fit, <its kind>.html too.

        Files that an earlier analysis of its kind saved there, and this one does not make, are removed.
        """
        check_writable(Path(folder))
        kind = self.summary["kind"]
        summary = {f"{kind}.json": lambda path: path.write_text(as_json(self.summary), "utf-8")}
        write_outputs(Path(folder), f"saved-{kind}", summary | writers(self.data) | self._report(kind))

    def _report(self, kind: str) -> dict[str, Callable[[Path], object]]:
        if kind != "fit" and not (kind == "damage" and self._assessment):
            return {}
        from hullfatigue.report import analysis_page  # matplotlib is slow to import
        from hullfatigue.report.drawing import rendered
        from hullfatigue.report.fatigue_figures import fit_figure

        if kind == "damage":
            return analysis_page.damage_document(self.summary, self.data["damage"], self._assessment).writers(
                "damage.html"
            )
        plot = {"fit.png": lambda path: path.write_bytes(rendered("png", fit_figure, self.data["tests"], self.summary))}
        return plot | analysis_page.fit_document(self.summary, self.data["tests"]).writers("fit.html")


def analysis(
    kind: str,
    facts: Mapping[str, Any],
    inputs: Mapping[str, Any],
    warnings: list[str],
    data: dict[str, xr.Dataset],
    readings: Sequence[str],
) -> Analysis:
    """`readings` has a line for each file, which says how it was read."""
    head = {"kind": kind, **stamp()}
    return Analysis({**head, **facts, "inputs": inputs, "readings": list(readings), "warnings": warnings}, data)
