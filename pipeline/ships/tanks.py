"""From the `tanks` section to the compartments of a mesh, and the liquid that a loading condition puts in them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hullfatigue.config.tanks import Tank as TankKeys
from hullfatigue.errors import InputError, blame
from hullfatigue.meshes.geometry import MIRROR, Array
from hullfatigue.meshes.mass.filling import filled
from hullfatigue.meshes.mass.liquids import Liquids
from hullfatigue.meshes.mass.tanks import Compartments, Tank
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.zones import NOT_TIGHT, kind_of


class NamedTank(NamedTuple):
    name: str  # with its side, if it has a mirror image
    keys: TankKeys
    space: Tank


def found_tanks(listed: Sequence[TankKeys], mesh: FEMesh) -> list[NamedTank]:
    """In a user's model, every shell is watertight."""
    is_tight = np.ones(len(mesh.shells), bool) if mesh.shell_id.any() else ~np.isin(kind_of(mesh.zone), NOT_TIGHT)
    compartments = Compartments(mesh.take(is_tight, np.empty(0, int)), np.flatnonzero(is_tight))
    found = list[NamedTank]()
    for index, keys in enumerate(listed):
        ranges = np.transpose([each or (-1e9, 1e9) for _, each in keys.within]) if keys.within else None
        for name, mirror in zip(keys.names, (1, MIRROR), strict=False):
            with blame("tanks", index):
                box = None if ranges is None else np.sort(ranges * mirror, axis=0)
                space = compartments.tank(list(np.array(keys.at) * mirror), box)
            for other in (each for each in found if each.space.compartments & space.compartments):
                low, high = (f(mesh.nodes[space.walls], axis=(0, 1)).round(2) + 0.0 for f in (np.min, np.max))
                raise InputError(
                    f"The tanks '{other.name}' and '{name}' overlap: no watertight plating parts them. The second "
                    f"runs from {low.tolist()} to {high.tolist()}.",
                    "Put a bulkhead between them, or give them as one.",
                    ("tanks", index),
                )
            found.append(NamedTank(name, keys, space))
    return found


def liquids_in(
    tanks: Sequence[NamedTank], fills: Mapping[str, float], nodes: Array, carriers: Array, sea_density: float
) -> Liquids | None:
    by_name, parts = {name.lower(): fill for name, fill in fills.items()}, []
    for index, (_, keys, space) in enumerate(tanks):
        if fill := by_name.get(keys.name.lower()):
            with blame("tanks", keys.name):
                parts.append(filled(nodes, space, index, fill, keys.density or sea_density, carriers))
    return Liquids.joined(parts) if parts else None


def tank_facts(tanks: Sequence[NamedTank], liquids: Liquids) -> dict[str, object]:
    """Centres are in the liquids' own axes."""
    return {
        tanks[tank].name: {
            "capacity_m3": tanks[tank].space.capacity,
            "mass_t": mass / 1000,
            "centre_m": centre,
            "sloshing_periods_s": [2 * np.pi / each for each in sloshing if np.isfinite(each)],
        }
        for tank, mass, centre, sloshing in zip(
            liquids.tank.tolist(),
            liquids.mass.tolist(),
            liquids.centre.tolist(),
            liquids.sloshing.tolist(),
            strict=True,
        )
    }
