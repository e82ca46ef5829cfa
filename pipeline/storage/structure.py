"""The `structure` stage's results as datasets, and back."""

import numpy as np
import xarray as xr

from hullfatigue.fem.girder import Strips
from hullfatigue.hydro.modes import BodyModes
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.condition import State
from hullfatigue.loads.cuts import cut_through
from hullfatigue.loads.influences import StructureInfluences
from hullfatigue.loads.modal_influences import ModalInfluences
from hullfatigue.loads.terms import Influence
from hullfatigue.loads.wetting import SideShell
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import MOTIONS
from hullfatigue.storage.datasets import variable
from hullfatigue.storage.groups import StoredGroups, group_name

_UNITS = {"resultant": "N, N m", "stress": "MPa", "section": "N, N m", "girder": "MPa"}


def influence_dataset(influences: StructureInfluences) -> xr.Dataset:
    dataset = xr.Dataset()
    for name in ("resultant", "stress", "section"):
        dataset.update(_variables(name, getattr(influences, name), "motion", "/(m/s2, rad/s2)"))
    dataset["cut_point"] = variable("cut xyz", np.reshape([cut.point for cut in influences.cuts], (-1, 3)), "m")
    dataset["cut_normal"] = variable("cut xyz", np.reshape([cut.normal for cut in influences.cuts], (-1, 3)), "1")
    return dataset


def stored_influences(stored: xr.Dataset) -> StructureInfluences:
    planes = zip(stored.cut_point.values, stored.cut_normal.values, strict=True)
    return StructureInfluences(
        resultant=_influence(stored, "resultant"),
        stress=_influence(stored, "stress"),
        section=_influence(stored, "section"),
        cuts=[cut_through(point, normal) for point, normal in planes],
    )


def side_shell_dataset(side: SideShell, density: float) -> xr.Dataset:
    return xr.Dataset({
        "station": variable("shell", side.station, "1"),
        "height": variable("shell", side.height, "m"),
        "wet_share": variable("shell", side.wet_share, "1"),
        "stress_of_head": variable("stress shell", side.of_pressure * density * GRAVITY, "MPa/m"),
    })  # fmt: skip


def modal_groups(state: State, modal: ModalInfluences, strips: Strips, girder_shapes: Array) -> dict[str, xr.Dataset]:
    """The shapes stand apart, since the flow depends on them alone."""
    shapes = xr.Dataset({
        "frequency": variable("mode", modal.frequencies, "Hz"),
        "displacement": variable("mode panel xyz", modal.shapes.displacement, "m/(m kg^0.5)"),
        "slope": variable("mode panel xyz", modal.shapes.slope, "1/(m kg^0.5)"),
    })  # fmt: skip
    modes = xr.Dataset(
        {
            "kind": ("mode", np.array(modal.kinds, str)),
            "girder_shape": variable("x motion mode", girder_shapes, "m, rad"),
        },
        {"x": variable("x", strips.x, "m"), "motion": list(MOTIONS)},
    )
    for name in ("resultant", "stress", "girder"):
        modes.update(_variables(name, getattr(modal, name), "field", " for each unit of field"))
    return {group_name("shapes", *state): shapes, group_name("modes", *state): modes}


def nodal_mode_groups(loading: int, shapes: Array) -> dict[str, xr.Dataset]:
    return {f"nodal_modes_{loading}": xr.Dataset({"shape": variable("dof mode", shapes, "m, rad, for unit mass")})}


def stored_nodal_modes(groups: StoredGroups, loading: int) -> Array:
    """(dofs, mode)."""
    return groups.open(f"structure/nodal_modes_{loading}")["shape"].values


def stored_shapes(groups: StoredGroups, speed: int | None) -> list[BodyModes]:
    """For each loading condition, on its panels at one speed; none without springing."""
    loadings = range(groups.count("structure/shapes"))
    return [_shapes(groups.of_state("structure/shapes", loading, speed)) for loading in loadings]


def stored_side_shells(groups: StoredGroups, speeds: int) -> list[list[xr.Dataset]]:
    """By loading condition and speed; none without intermittent wetting."""
    name = "structure/side_shell"
    return [[groups.of_state(name, loading, at) for at in range(speeds)] for loading in range(groups.count(name))]


def lowest_dry_frequency(groups: StoredGroups) -> float:
    """Hz."""
    return min(float(each.frequency[0]) for each in groups.series("structure/shapes"))


def stored_modal_influences(groups: StoredGroups, state: State) -> ModalInfluences:
    shapes, modes = groups.of_state("structure/shapes", *state), groups.of_state("structure/modes", *state)
    return ModalInfluences(
        frequencies=shapes.frequency.values,
        kinds=modes.kind.values.tolist(),
        shapes=_shapes(shapes),
        resultant=_influence(modes, "resultant"),
        stress=_influence(modes, "stress"),
        girder=_influence(modes, "girder"),
    )


def _shapes(stored: xr.Dataset) -> BodyModes:
    return BodyModes(stored.displacement.values, stored.slope.values)


def _variables(name: str, influence: Influence, field_axis: str, per_field: str) -> dict[str, xr.Variable]:
    unit = f"({_UNITS[name]})"
    return {
        f"{name}_of_pressure": variable(f"{name} panel", influence.of_pressure, f"{unit}/Pa"),
        f"{name}_of_field": variable(f"{name} {field_axis}", influence.of_field, unit + per_field),
    }


def _influence(stored: xr.Dataset, name: str) -> Influence:
    return Influence(stored[f"{name}_of_pressure"].values, stored[f"{name}_of_field"].values)
