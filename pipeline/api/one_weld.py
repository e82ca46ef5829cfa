"""One weld of a run, called up: its transfer function, all its readings, and its mesh with stress contours."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.config.schema import Config
from hullfatigue.errors import InputError
from hullfatigue.fem.stress import MPA, centre_stresses, von_mises_amplitude
from hullfatigue.fem.welds.readings import Method
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.terms import Loads
from hullfatigue.meshes import vtu
from hullfatigue.meshes.details.picking import nearest_node
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.finding import FIRST_JOINT, Kind
from hullfatigue.report.drawing import rendered
from hullfatigue.report.weld_figures import WeldField, weld_sheet
from hullfatigue.stages import fatigue, structure, welds
from hullfatigue.stages.base import Job
from hullfatigue.storage.files import safe_name, write_files
from hullfatigue.storage.mesh import stored_regions
from hullfatigue.storage.tables import write_csv
from hullfatigue.storage.transfer_csv import FILE, write_transfer_csv

CLOSE_UP = 25  # thicknesses round a joint, besides the way from there to its reading


def write_weld(config: Config, name: str, job: Job, parent: Path) -> list[Path]:
    """Into a folder of the weld's own."""
    weld = _named(job.upstream.open("fatigue/welds"), name)
    keys = fatigue.settings(config)
    motions = job.upstream.open("response/transfer").motions.sortby("omega")
    stress = fatigue.weld_stress(keys, Service.of(keys.fatigue, motions, keys.loading_shares), job.upstream)
    transfer = stress.assessment(weld.reading.values[None], weld.weld.values[None]).stress

    loading, speed, heading, omega = np.unravel_index(np.abs(transfer.values[0]).argmax(), transfer.shape[1:])
    peak = transfer[0, loading, speed]
    wave = (
        f"'{peak.loading.item()}' at {peak.speed.item():.2f} m/s, {peak.heading.values[heading]:g}° and "
        f"{peak.omega.values[omega]:.3g} rad/s"
    )
    case = int(np.ravel_multi_index((loading, speed, heading, omega), transfer.shape[1:]))
    field = _field(weld, *_loads_of_case(config, job, case), job, wave)

    folder = parent / safe_name(weld.weld.item())
    files: dict[str, Callable[[Path], object]] = {
        "weld.png": lambda path: path.write_bytes(rendered("png", weld_sheet, weld, peak, field)),
        "readings.csv": partial(write_csv, frame=_readings(stress, weld.reading.item())),
        "stress.vtu": partial(
            vtu.write_mesh,
            mesh=field.mesh,
            shell_fields={"von Mises MPa/m": field.von_mises, "thickness_mm": 1000 * field.mesh.thickness},
        ),
    }
    write_files(folder, files)
    write_transfer_csv(folder, transfer)
    return [folder / each for each in (*files, FILE)]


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


def _loads_of_case(config: Config, job: Job, case: int) -> tuple[FloatingStructure, Loads]:
    """Cases count through the loading conditions, speeds, headings and rising frequencies."""
    for _, floating, loads, *_ in welds.ship_loads(welds.settings(config), job).states:
        if case < len(loads.pressure):
            return floating, loads[case : case + 1]
        case -= len(loads.pressure)
    raise IndexError(case)


def _field(weld: xr.Dataset, floating: FloatingStructure, loads: Loads, job: Job, wave: str) -> WeldField:
    """A joint's is in its sub-model. Another weld's is in the coarse shells round it."""
    factorised = structure.factorised_model(job)
    model, place = factorised.model, np.array([weld[f"{axis}_m"].item() for axis in "xyz"])
    is_joint = weld.kind.item() in [str(kind) for kind in Kind if kind >= FIRST_JOINT]
    region, placement = stored_regions(job.upstream, model.mesh).around(nearest_node(model.mesh, place).node)

    def parts(values: Array) -> Array:
        return np.hstack([values.real, values.imag])

    on_ship = floating.displacements(factorised.solver, loads), floating.shell_pressures(loads).T
    displacements, pressures = placement.of_ship(*map(parts, on_ship))
    mesh, reach = region.mesh, float(np.linalg.norm(region.mesh.nodes[region.is_rim], axis=1).mean())
    if is_joint:
        sub_model = SubModel.of(region, model.material)
        mesh, displacements = sub_model.fine.mesh, sub_model.displacements(displacements, pressures)
        reach = CLOSE_UP * weld.thickness_mm.item() / 1000 + float(np.linalg.norm(weld.read_at.values - place))
    stresses = centre_stresses(mesh, model.material, displacements @ np.array([[1], [1j]]))
    von_mises = von_mises_amplitude(stresses).max(axis=1)[:, 0] / MPA
    return WeldField(placement.in_ship(mesh), von_mises, reach, wave)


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
