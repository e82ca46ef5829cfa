"""From a config's hot spots to a refined mesh with its details built in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from hullfatigue.config.hot_spots import HotSpot as Keys
from hullfatigue.config.values import MM
from hullfatigue.errors import InputError, blame
from hullfatigue.meshes.details import joints
from hullfatigue.meshes.details.fine_mesh import Detail, build_fine_mesh
from hullfatigue.meshes.details.gussets import Gusset
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.picking import beam_ends_near, hot_spot_at, nearest_node, plate_normal
from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import MIRROR, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.scantlings import Scantlings

NOTABLE_CHANGE = 0.1  # of a bracket's size


@dataclass(frozen=True, eq=False)
class Placing:
    """How a config's places are found on a mesh."""

    to_ship: Callable[[Array], Array] = np.asarray
    rotation: Array | None = None  # of directions
    node_ids: Array | None = None
    parametric: tuple[Ship, Scantlings] | None = None  # for such a ship, the mesh is its port half


class RefinedMesh(NamedTuple):
    mesh: FEMesh
    hot_spots: list[HotSpot]  # those of `Keys.names`, in order
    warnings: list[str]


def with_hot_spots(mesh: FEMesh, keys: Sequence[Keys], placing: Placing) -> RefinedMesh:
    details, warnings = [], list[str]()
    for index, given in enumerate(keys):
        with blame("hot_spots", index):
            details.append(_detail(mesh, given, index, placing, warnings))
    with blame("hot_spots"):
        fine, found = build_fine_mesh(mesh, details)
    found = [each[-len(given.names) :] for given, each in zip(keys, found, strict=True)]  # a hatch corner has no welds
    names = [name for given in keys for name in given.names]
    in_place = ((name, spot) for name, spot in zip(names, chain(*found), strict=True) if not spot.has_sub_model)
    ends = [name for name, spot in in_place if beam_ends_near(fine, spot)]
    if ends:
        warnings.append(
            f"A beam ends at {', '.join(map(repr, ends))} or bears on its plate, and puts its whole force on one "
            "node. That overstates the stress: take the life as a lower bound, or give it `sub_model: true`."
        )
    spots = [
        spot.mirrored() if _is_mirrored(given, placing) else spot
        for given, each in zip(keys, found, strict=True)
        for spot in each
    ]
    return RefinedMesh(fine, spots, warnings)


def _is_mirrored(keys: Keys, placing: Placing) -> bool:
    return placing.parametric is not None and (keys.point[1] < 0 if keys.point else keys.side == "starboard")


def _detail(mesh: FEMesh, keys: Keys, index: int, placing: Placing, warnings: list[str]) -> Detail:
    mirror = MIRROR if _is_mirrored(keys, placing) else np.ones(3)

    def turned(vector: Sequence[float]) -> Array:
        return mirror * (np.array(vector) if placing.rotation is None else placing.rotation @ vector)

    if keys.joint and placing.parametric:
        spot = joints.hot_spot(mesh, *placing.parametric, keys.joint, keys.plate, keys.bulkhead)
        node = node_at(mesh, spot.point)
    else:
        if keys.point:
            node, distance = nearest_node(mesh, mirror * placing.to_ship(np.array(keys.point)))
        else:
            node, distance = int(np.flatnonzero(placing.node_ids == keys.node)[0]), 0
        spot = hot_spot_at(mesh, node, turned(keys.direction or ()), keys.normal and turned(keys.normal), keys.element)
        if distance > spot.thickness:
            warnings.append(f"The hot spot '{keys.name}' was moved {1000 * distance:.0f} mm, to the nearest node.")
    if keys.sub_model:  # which has no zones to tell its plate by
        spot = replace(spot, has_sub_model=True, normal=plate_normal(mesh, spot))
    gusset = None
    if plate := keys.bracket or keys.radius:
        towards = turned(plate.towards) if plate.towards else None
        if towards is None and keys.joint and placing.parametric:
            towards = joints.other_leg(keys.joint, spot.direction, placing.parametric[0])
        if towards is None:
            raise InputError("The direction of its other leg is not known.", "Give `towards`.", ("hot_spots", index))
        thickness = MM * plate.thickness if plate.thickness else spot.thickness
        gusset = Gusset.at(mesh, node, (spot.direction, towards), plate.size, thickness, keys.radius is not None)
        first, second = gusset.lengths(mesh)
        if max(abs(first / plate.size - 1), abs(second / plate.size - 1)) > NOTABLE_CHANGE:
            warnings.append(
                f"At '{keys.name}', the legs end on nodes of the mesh, {first:.2f} and {second:.2f} m from the corner, "
                f"not {plate.size:g} m."
            )
    return Detail(spot, gusset, *((MM * keys.insert.thickness, keys.insert.size) if keys.insert else ()))
