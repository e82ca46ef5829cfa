"""Solving the sub-models of a ship's joints: once for all that are alike, and none that was solved before."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from hullfatigue.fem.factor import SolverError
from hullfatigue.fem.material import Material
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.regions import Region, Regions
from hullfatigue.storage.welds import from_influence_arrays, influence_arrays

METHOD_VERSION = b"2"  # raise it whenever the same region would give other influences
MEMORY = 3e8  # bytes, for one


class Kept(Protocol):
    """Arrays by a key, which outlast a run that stops. See engine/unfinished.py."""

    def load(self, key: bytes) -> list[Array] | None: ...

    def save(self, key: bytes, arrays: Sequence[Array]) -> None: ...

    def keep_only(self, keys: Sequence[bytes]) -> None: ...


class SolvedJoints(NamedTuple):
    joints: list[PlacedJoint]
    faults: dict[int, str]  # by weld: why it has no sub-model
    distinct: int  # sub-models
    solved: int  # of those, in this run


def placed_joints(
    regions: Regions, nodes: Array, material: Material, kept: Kept, spread: Callable[..., Any], first_weld: int = 0
) -> SolvedJoints:
    """`spread` is that of the workers. Sub-models that no joint needs any more are not kept."""
    prefix, distinct, placed = key_prefix(material), dict[bytes, Region](), []
    for region, placement in map(regions.around, nodes):
        distinct.setdefault(key := prefix + region.digest, region)
        placed.append((key, placement))
    found = {key: arrays for key in distinct if (arrays := kept.load(key))}
    missing = [key for key in distinct if key not in found]

    def done(index: int, arrays: list[Array]) -> None:
        kept.save(missing[index], arrays)
        found[missing[index]] = arrays

    if missing:
        spread("sub-models", partial(_solved, material), [distinct[key] for key in missing], done, MEMORY, locks=True)
    kept.keep_only(list(distinct))

    influences = {key: from_influence_arrays(arrays) for key, arrays in found.items()}
    joints, faults = [], {}
    for weld, (key, placement) in enumerate(placed, first_weld):
        if isinstance(own := influences[key], str):
            faults[weld] = own
        else:
            joints.append(PlacedJoint(weld, own, placement))
    return SolvedJoints(joints, faults, len(distinct), len(missing))


def key_prefix(material: Material) -> bytes:
    """A sub-model is kept under this and its region's digest."""
    elastic = [each.name for each in fields(Material) if each.name not in ("density", "added_mass")]
    return METHOD_VERSION + repr([np.ravel(getattr(material, name)).tolist() for name in elastic]).encode()


def or_fault(solve: Callable[[], list[Array]]) -> list[Array]:
    """The arrays of a sub-model, or those of the reason why it could not be made."""
    try:
        return solve()
    except ModelError as error:
        return influence_arrays(f"{error.cause} {error.remedy}")
    except (SolverError, np.linalg.LinAlgError) as error:
        return influence_arrays(f"Its sub-model could not be solved. {error}")


def _solved(material: Material, region: Region) -> list[Array]:
    return or_fault(lambda: influence_arrays(SubModel.of(region, material).influences()))
