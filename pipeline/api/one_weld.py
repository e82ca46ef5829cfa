"""One weld of a run, called up: its sheet and workbook, all its readings, its mesh and its transfer function."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.assess.governing import governing_weld
from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.config.schema import Config
from hullfatigue.errors import InputError
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes import vtu
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.analysis_page import weld_document
from hullfatigue.stages import fatigue, report
from hullfatigue.stages.base import Job
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.files import safe_name, write_files
from hullfatigue.storage.tables import write_csv
from hullfatigue.storage.transfer_csv import FILE, write_transfer_csv


def write_weld(config: Config, name: str, job: Job, parent: Path) -> list[Path]:
    """Into a folder of the weld's own. Returns the main files, without the sheet's other figures and tables."""
    weld = _named(job.upstream.open("fatigue/welds"), name)
    stress = fatigue.weld_stress(fatigue.settings(config), job.upstream)
    governing = governing_weld(stress, weld, report.RegularWaves(config, job).solve)
    mesh, close_up = from_dataset(FEMesh, job.upstream.open("mesh/structure")), governing.close_up
    sheet = weld_document(config, governing, mesh, report.inputs_digest(job.records)).writers("sheet.html")

    folder = parent / safe_name(governing.name)
    fields = {"von Mises MPa/m": close_up.von_mises, "thickness_mm": 1000 * close_up.mesh.thickness}
    files: dict[str, Callable[[Path], object]] = {
        "weld.png": sheet.pop("figures/weld_site.png"),
        "readings.csv": partial(write_csv, frame=_readings(stress, weld.reading.item())),
        "stress.vtu": partial(vtu.write_mesh, mesh=close_up.mesh, shell_fields=fields),
    }
    write_files(folder, files | sheet)
    write_transfer_csv(folder, governing.worked.assessment.stress)
    return [folder / each for each in (*files, FILE, *(name for name in sheet if name.endswith((".xlsx", ".html"))))]


def _named(table: xr.Dataset, name: str) -> xr.Dataset:
    names = table.weld.values.tolist()
    by_plain_name = {each.lower(): each for each in names}
    if (found := by_plain_name.get(" ".join(name.lower().split()))) is None:
        nearest = [
            f"Did you mean '{by_plain_name[each]}'?" for each in get_close_matches(name.lower()[:80], by_plain_name, 1)
        ]
        remedy = " ".join([*nearest, "welds.csv has their names."])
        raise InputError(f"There is no weld '{name[:80]}'.", remedy, file="NAME")
    weld = table.sel(weld=found)
    if weld.note.item():
        raise InputError(f"The weld '{found}' was not assessed.", weld.note.item(), file="NAME")
    return weld


def _readings(stress: WeldStress, governing: int) -> pd.DataFrame:
    """All those of its weld, the worst first."""
    readings, rules = stress.welds.readings, stress.rules
    (rows,) = np.nonzero((readings.weld == readings.weld[governing]) & rules.is_assessed)
    rows = rows[np.argsort(rules.curve[rows], kind="stable")]
    by_curve = [
        stress.assessment(alike, alike) for alike in np.split(rows, np.flatnonzero(np.diff(rules.curve[rows])) + 1)
    ]
    own = readings[rows]
    vectors = {"{}_m": own.point, "direction_{}": own.direction, "face_{}": own.face}
    parts = {key.format(axis): each[:, at] for key, each in vectors.items() for at, axis in enumerate("xyz")}
    frame = pd.DataFrame({
        "method": [Method(each).name.lower().replace("_", " ") for each in own.method],
        "member": np.where(own.in_stiffener, "stiffener", "plating"),
        "thickness_mm": (1000 * own.thickness).round(3),
        **{key: each.round(4) + 0.0 for key, each in parts.items()},
        "scf": rules.factor[rows],
        "curve": [str(rules.curves[each]) for each in rules.curve[rows]],
        "peak_mpa_per_m": np.concatenate([np.abs(each.stress.values).max(axis=(1, 2, 3, 4)) for each in by_curve]),
        "damage": np.concatenate([each.lives()[0] for each in by_curve]),
    })  # fmt: skip
    return frame.sort_values("damage", ascending=False, kind="stable")
