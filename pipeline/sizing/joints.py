"""The joints' sub-models through the steps of a design. One that is far from its limit is carried on by its rates."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.sub_models import MEMORY, Kept, key_prefix, or_fault
from hullfatigue.fem.assembly import node_dofs, stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.fem.welds.joint_rates import RegionLoads, joint_rates
from hullfatigue.fem.welds.readings import WeldInfluences
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.finding import Kind
from hullfatigue.meshes.welds.regions import Placement, Region
from hullfatigue.meshes.welds.resizing import member_sizes
from hullfatigue.sizing.shapes import LoadShapes
from hullfatigue.storage.welds import from_influence_arrays, influence_arrays

RATED = 16  # of a joint's readings: the highest, whose own rates are found
MEMBER_END_DOUBT = 2.0  # with another profile, its flange lands elsewhere, and its stress may be so many times more
LARGEST_CHANGE = 1.5  # in the logarithm of a stress, which its rates may give it


class Rated(NamedTuple):
    """A sub-model."""

    influences: WeldInfluences | str
    of_rim_and_loads: Array = np.empty(0)
    rates: Array = np.empty(0)  # (reading, member of the region): of the logarithm of its stress


class Joint(NamedTuple):
    """As it was last solved."""

    key: bytes
    rated: Rated
    placement: Placement
    is_rim: Array  # by dof of its region
    members: Array  # the ship's number of each of its region's
    sizes: Array  # that those had

    def on_rim(self, readings: Array, dofs: int) -> csr_array:
        """(reading, dofs of the ship)."""
        return self.placement.dof_columns(self.rated.of_rim_and_loads[readings] * self.is_rim, dofs)

    def change(self, sizes: Array) -> Array:
        """(reading,): the factor on its stress, for the ship's sizes now."""
        steps = np.log(np.maximum(sizes[self.members], 1e-30) / np.maximum(self.sizes, 1e-30))
        return np.exp(np.clip(self.rated.rates @ steps, -LARGEST_CHANGE, LARGEST_CHANGE))


class Task(NamedTuple):
    region: Region
    loads: RegionLoads  # in the components of a metric
    growth: Array
    least: float  # a reading whose length in that metric is less needs no rates


class Joints(NamedTuple):
    placed: list[PlacedJoint]
    faults: dict[int, str]  # by weld
    by_weld: dict[int, Joint]
    solved: int
    carried_on: int


@dataclass
class SubModels:
    kept: Kept  # those that are solved here serve an ordinary run too
    spread: Callable[..., Any]
    _mesh: bytes = b""
    _last: dict[int, Joint] = field(default_factory=dict)  # by node
    _spare: dict[bytes, Rated] = field(default_factory=dict)  # of the mesh before, in case its shape is taken back

    def joints(self, found: FoundWelds, shapes: LoadShapes, growth: Array, due: float, least: float = 0.0) -> Joints:
        """Those that have changed are solved again if their stress in the metric of damage is at least `due`."""
        mesh, nodes = found.welds.mesh, found.welds.joints.node.tolist()
        known = self._spare | {each.key: each.rated for each in self._last.values()}
        if self._mesh != (topology := _topology(mesh)):
            self._mesh, self._last, self._spare = topology, {}, known
        else:
            self._spare = {}
        loads = in_metric(shapes, shapes.for_damage)
        carried = self._carried_on(found, [node for node in nodes if node in self._last], loads, due) if due else {}

        due_nodes = [node for node in nodes if node not in carried]
        solved, count = _solved_joints(found, due_nodes, loads, growth, least, known, self.spread, self.kept)
        self._last |= solved

        by_weld = {weld: self._last[node] for weld, node in enumerate(nodes, found.welds.first_joint)}
        placed, faults = [], {}
        for node, (weld, joint) in zip(nodes, by_weld.items(), strict=True):
            if isinstance(influences := carried.get(node, joint.rated.influences), str):
                faults[weld] = influences
            else:
                placed.append(PlacedJoint(weld, influences, joint.placement))
        return Joints(placed, faults, by_weld, count, len(carried))

    def _carried_on(
        self, found: FoundWelds, nodes: Sequence[int], loads: RegionLoads, due: float
    ) -> dict[int, WeldInfluences]:
        """Each old sub-model takes the new rim, and the loads that the new model has on its other nodes."""
        mesh, carried = found.welds.mesh, {}
        sizes, stiffness = member_sizes(mesh), stiffness_matrix(mesh, found.material)
        kinds = dict(zip(*(each.tolist() for each in found.welds.joints), strict=True))
        for node in nodes:
            joint = self._last[node]
            old, placement = joint.rated.influences, joint.placement
            if isinstance(old, str) or np.array_equal(sizes[joint.members], joint.sizes):
                continue
            dofs, signs, split = node_dofs(placement.nodes), placement.dof_signs, joint.rated.of_rim_and_loads
            of_loads = (split * signs)[:, ~joint.is_rim] @ stiffness[dofs[~joint.is_rim]][:, dofs]
            matrices = split * joint.is_rim + of_loads * signs, old.of_pressure, old.of_added_pressure
            change = joint.change(sizes)[:, None]
            new = WeldInfluences(old.readings, *((change * each).astype(np.float32) for each in matrices))
            is_reshaped = (sizes[joint.members] != joint.sizes)[len(placement.shells) :].any()
            doubt = MEMBER_END_DOUBT if is_reshaped and kinds[node] == Kind.MEMBER_END else 1
            if due == np.inf or doubt * np.linalg.norm(_stress(new, of_region(loads, placement)), axis=1).max() < due:
                carried[node] = new
        return carried


def rated_joints(
    found: FoundWelds, shapes: LoadShapes, growth: Array, welds: Sequence[int], spread: Callable[..., Any]
) -> dict[int, Joint]:
    """By weld, for those of them that are joints."""
    first = found.welds.first_joint
    nodes = {weld: int(found.welds.joints.node[weld - first]) for weld in welds if weld >= first}
    solved, _ = _solved_joints(found, list(nodes.values()), in_metric(shapes, shapes.for_damage), growth, 0, {}, spread)
    return {weld: solved[node] for weld, node in nodes.items()}


def _solved_joints(
    found: FoundWelds,
    nodes: Sequence[int],
    loads: RegionLoads,
    growth: Array,
    least: float,
    known: Mapping[bytes, Rated],
    spread: Callable[..., Any],
    kept: Kept | None = None,
) -> tuple[dict[int, Joint], int]:
    """By node; and how many sub-models were not `known`."""
    mesh, prefix, rated = found.welds.mesh, key_prefix(found.material), dict(known)
    tasks, joints, sizes = dict[bytes, Task](), {}, member_sizes(mesh)
    for node in nodes:
        region, placement = found.regions.around(node)
        key, members = prefix + region.digest, np.r_[placement.shells, len(mesh.shells) + placement.beams]
        if key not in known and key not in tasks:
            tasks[key] = Task(region, of_region(loads, placement), growth[placement.beams], least)
        joints[node] = Joint(key, Rated(""), placement, region.is_rim.repeat(6), members, sizes[members])
    keys = list(tasks)

    def done(index: int, arrays: list[Array]) -> None:
        ordinary, more = (arrays, []) if len(arrays) == 1 else (arrays[:-2], arrays[-2:])
        rated[keys[index]] = Rated(from_influence_arrays(ordinary), *more)
        if kept:
            kept.save(keys[index], ordinary)

    if keys:
        spread("sub-models", partial(_or_fault, found.material), list(tasks.values()), done, MEMORY, locks=True)
    return {node: each._replace(rated=rated[each.key]) for node, each in joints.items()}, len(keys)


def in_metric(shapes: LoadShapes, metric: Array) -> RegionLoads:
    """Of the whole ship."""
    return RegionLoads(*(each @ metric for each in (shapes.displacements, shapes.pressures, shapes.splash_gain)))


def of_region(loads: RegionLoads, placement: Placement) -> RegionLoads:
    added = placement.facing[:, None] * loads.added_pressures[placement.shells]
    return RegionLoads(*placement.of_ship(loads.displacements, loads.pressures), added)


def _topology(mesh: FEMesh) -> bytes:
    return hashlib.sha256(b"".join(each.tobytes() for each in (mesh.nodes, mesh.shells, mesh.beams))).digest()


def _stress(influences: WeldInfluences, loads: RegionLoads) -> Array:
    local = influences.of_pressure @ loads.pressures + influences.of_added_pressure @ loads.added_pressures
    return influences.of_displacement @ loads.displacements + local


def _or_fault(material: Material, task: Task) -> list[Array]:
    return or_fault(partial(_with_rates, material, task))


def _with_rates(material: Material, task: Task) -> list[Array]:
    """Each reading's rates are for the mix of loads that does its damage."""
    model = SubModel.of(task.region, material)
    influences, mesh = model.influences(), task.region.mesh
    stress = _stress(influences, task.loads)
    lengths = np.linalg.norm(stress, axis=1)
    rated = np.argsort(-lengths)[: min(RATED, (lengths > task.least).sum())]
    rates = np.zeros((len(stress), len(mesh.shells) + len(mesh.beams)), np.float32)
    if len(rated):
        mixes = (stress[rated] / lengths[rated, None] ** 2).T
        rates[rated] = joint_rates(model, rated, RegionLoads(*(each @ mixes for each in task.loads)), task.growth)
    return [*influence_arrays(influences), model.of_rim_and_loads().astype(np.float32), rates]
