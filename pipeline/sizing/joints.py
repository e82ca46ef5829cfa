"""The joints' sub-models through the steps of a design. One that is far from its limit is carried on by its rates."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from hullfatigue.meshes.welds.sub_mesh import DRAFT, GRADING
from hullfatigue.sizing.shapes import COMPONENTS, LoadShapes
from hullfatigue.sizing.watch import STEEPEST
from hullfatigue.storage.welds import from_influence_arrays, influence_arrays

RATED = 16  # of a joint's readings: the highest, whose own rates are found
# By how much the logarithm of a stress that is carried on may be wrong: for each unit of its change, on a new mesh,
# and at a member's end with another profile, whose flange lands elsewhere. Below the last, it is as good as solved.
DOUBT_OF_CHANGE, DOUBT_OF_MESH, DOUBT_OF_PROFILE, NO_DOUBT = 0.5, 0.08, 0.7, 0.01
LARGEST_CHANGE = 1.5  # in the logarithm of a stress, which its rates may give it


class Renewal(NamedTuple):
    """Which of the sub-models that have changed are solved again, and how."""

    due: float  # those whose utilisation may be so high
    is_draft: bool = False  # on a coarser mesh


ALWAYS, NEVER = Renewal(0.0), Renewal(np.inf, is_draft=True)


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
    at_joint: Array  # (member,): those that touch it
    is_draft: bool

    def on_rim(self, readings: Array, dofs: int) -> csr_array:
        """(reading, dofs of the ship)."""
        return self.placement.dof_columns(self.rated.of_rim_and_loads[readings] * self.is_rim, dofs)

    def change(self, sizes: Array) -> Array:
        """(reading,): the factor on its stress, for the ship's sizes now."""
        return np.exp(np.clip(self.rated.rates @ self._steps(sizes), -LARGEST_CHANGE, LARGEST_CHANGE))

    def carried_on(self, stiffness: csr_array, sizes: Array) -> WeldInfluences:
        """The old sub-model takes the new rim, and the loads that the ship's new stiffness has on its other nodes."""
        old, split = self.rated.influences, self.rated.of_rim_and_loads
        assert not isinstance(old, str)
        dofs, signs = node_dofs(self.placement.nodes), self.placement.dof_signs
        of_loads = (split * signs)[:, ~self.is_rim] @ stiffness[dofs[~self.is_rim]][:, dofs]
        matrices, change = (split * self.is_rim + of_loads * signs, old.of_pressure), self.change(sizes)[:, None]
        return WeldInfluences(old.readings, *((change * each).astype(np.float32) for each in matrices))

    def doubt(self, sizes: Array, is_member_end: bool, draft_will_do: bool) -> float:
        """In the logarithm of its stress, if it is carried on to those sizes."""
        steps = self._steps(sizes)
        has_changed = (steps != 0) & self.at_joint
        has_new_mesh = has_changed.any() or (self.is_draft and not draft_will_do)
        has_new_profile = has_changed[len(self.placement.shells) :].any()
        doubt = DOUBT_OF_CHANGE * np.abs(self.rated.rates * steps).sum(axis=1).max()
        if not self.rated.rates.any():  # it was too far from its limit to have them
            doubt += STEEPEST * -steps[self.at_joint].min(initial=0)
        doubt += DOUBT_OF_MESH * has_new_mesh * (3 if is_member_end else 1)
        return float(doubt + DOUBT_OF_PROFILE * (has_new_profile and is_member_end))

    def _steps(self, sizes: Array) -> Array:
        return np.log(np.maximum(sizes[self.members], 1e-30) / np.maximum(self.sizes, 1e-30))


class Task(NamedTuple):
    region: Region
    loads: RegionLoads  # in the components of a metric
    growth: Array
    least: float  # a reading whose length in that metric is less needs no rates
    is_draft: bool


class Joints(NamedTuple):
    placed: list[PlacedJoint]
    faults: dict[int, str]  # by weld
    by_weld: dict[int, Joint]
    solved: int
    estimated: int  # those that were carried on, or are drafts


@dataclass
class SubModels:
    kept: Kept  # those that are solved here serve an ordinary run too
    spread: Callable[..., Any]
    _mesh: bytes = b""
    _last: dict[int, Joint] = field(default_factory=dict)  # by node
    _spare: dict[bytes, Rated] = field(default_factory=dict)  # of the mesh before, in case its shape is taken back

    def joints(
        self, found: FoundWelds, shapes: LoadShapes, growth: Array, renewal: Renewal, limit: float, least: float
    ) -> Joints:
        """`limit` is the stress, in the metric of damage, that just passes. A reading below `least` has no rates."""
        mesh, nodes = found.welds.mesh, found.welds.joints.node.tolist()
        known = self._spare | {each.key: each.rated for each in self._last.values()}
        if self._mesh != (topology := _topology(mesh)):
            self._mesh, self._last, self._spare = topology, {}, known
        else:
            self._spare = {}
        loads = in_metric(shapes)
        carried = dict(self._carried_on(found, loads, renewal, limit)) if renewal.due and self._last else {}

        due_nodes = [node for node in nodes if node not in carried]
        task_for = partial(_task, loads, growth, least, renewal.is_draft)
        solved, count = _solved_joints(found, due_nodes, task_for, known, self.spread, self.kept, renewal.is_draft)
        self._last |= solved

        by_weld = {weld: self._last[node] for weld, node in enumerate(nodes, found.welds.first_joint)}
        placed, faults = [], {}
        for node, (weld, joint) in zip(nodes, by_weld.items(), strict=True):
            if isinstance(influences := carried.get(node, joint.rated.influences), str):
                faults[weld] = influences
            else:
                placed.append(PlacedJoint(weld, influences, joint.placement))
        return Joints(placed, faults, by_weld, count, len(carried) + sum(each.is_draft for each in solved.values()))

    def _carried_on(
        self, found: FoundWelds, loads: RegionLoads, renewal: Renewal, limit: float
    ) -> Iterator[tuple[int, WeldInfluences]]:
        """By node. Joints that were alike, and still are, share their influences."""
        mesh = found.welds.mesh
        sizes, stiffness = member_sizes(mesh), stiffness_matrix(mesh, found.material)
        carried = dict[bytes, WeldInfluences]()
        for node, kind in zip(*(each.tolist() for each in found.welds.joints), strict=True):
            if (joint := self._last.get(node)) is None or isinstance(joint.rated.influences, str):
                continue
            if np.array_equal(sizes[joint.members], joint.sizes) and not joint.is_draft:
                continue
            if (key := joint.key + sizes[joint.members].astype(np.float32).tobytes()) not in carried:
                carried[key] = joint.carried_on(stiffness, sizes)
            new, placement = carried[key], joint.placement
            doubt = joint.doubt(sizes, kind == Kind.MEMBER_END, renewal.is_draft)
            utilisation = np.linalg.norm(stress_in_metric(new, of_region(loads, placement)), axis=1).max() / limit
            if doubt < NO_DOUBT or utilisation * np.exp(doubt) < renewal.due:
                yield node, new


def rated_joints(
    found: FoundWelds, loads: RegionLoads, growth: Array, welds: Sequence[int], spread: Callable[..., Any]
) -> dict[int, Joint]:
    """By weld, for those of them that are joints."""
    first = found.welds.first_joint
    nodes = {weld: int(found.welds.joints.node[weld - first]) for weld in welds if weld >= first}
    task_for = partial(_task, loads, growth, 0.0, False)
    solved, _ = _solved_joints(found, list(nodes.values()), task_for, {}, spread)
    return {weld: solved[node] for weld, node in nodes.items()}


def _task(loads: RegionLoads, growth: Array, least: float, is_draft: bool, region: Region, place: Placement) -> Task:
    own = RegionLoads(*(each.astype(np.float32) for each in of_region(loads, place)))
    return Task(region, own, growth[place.beams], least, is_draft)


def _solved_joints(
    found: FoundWelds,
    nodes: Sequence[int],
    task_for: Callable[[Region, Placement], Task],
    known: Mapping[bytes, Rated],
    spread: Callable[..., Any],
    kept: Kept | None = None,
    in_draft: bool = False,
) -> tuple[dict[int, Joint], int]:
    """By node; and how many sub-models were not `known`. One that is known in full needs no draft."""
    mesh, prefix, rated = found.welds.mesh, key_prefix(found.material), dict(known)
    tasks, joints, sizes = dict[bytes, Task](), {}, member_sizes(mesh)
    for node in nodes:
        region, placement = found.regions.around(node)
        members = np.r_[placement.shells, len(mesh.shells) + placement.beams]
        is_draft = in_draft and prefix + region.digest not in known
        if (key := prefix + region.digest + b"draft" * is_draft) not in known and key not in tasks:
            tasks[key] = task_for(region, placement)
        at_joint = np.concatenate(
            [(each == region.joint).any(axis=1) for each in (region.mesh.shells, region.mesh.beams)]
        )
        joints[node] = Joint(
            key, Rated(""), placement, region.is_rim.repeat(6), members, sizes[members], at_joint, is_draft
        )
    keys = list(tasks)

    def done(index: int, arrays: list[Array]) -> None:
        ordinary, more = (arrays, []) if len(arrays) == 1 else (arrays[:-2], arrays[-2:])
        rated[keys[index]] = Rated(from_influence_arrays(ordinary), *more)
        if kept and not tasks[keys[index]].is_draft:
            kept.save(keys[index], ordinary)

    if keys:
        spread("sub-models", partial(_or_fault, found.material), list(tasks.values()), done, MEMORY, locks=True)
    return {node: each._replace(rated=rated[each.key]) for node, each in joints.items()}, len(keys)


def in_metric(shapes: LoadShapes) -> RegionLoads:
    """Of the whole ship, in the metric of damage: its larger components without the splash zone, and then with it."""
    metric = shapes.for_damage
    larger = metric[:, metric.shape[1] // 2 :] if metric.shape[1] >= COMPONENTS else metric
    both_ways = np.hstack([larger * ~shapes.is_splash[:, None], larger])
    return RegionLoads(*(each @ both_ways for each in (shapes.displacements, shapes.pressures)))


def of_region(loads: RegionLoads, placement: Placement) -> RegionLoads:
    return RegionLoads(*placement.of_ship(*loads))


def _topology(mesh: FEMesh) -> bytes:
    return hashlib.sha256(b"".join(each.tobytes() for each in (mesh.nodes, mesh.shells, mesh.beams))).digest()


def stress_in_metric(influences: WeldInfluences, loads: RegionLoads) -> Array:
    return in_worse_way(influences.of_displacement @ loads.displacements + influences.of_pressure @ loads.pressures)


def in_worse_way(stress: Array) -> Array:
    """Of stresses (reading, component) from `in_metric`: each one's greater half, with zeros for the other."""
    ways = stress.reshape(len(stress), 2, -1)
    is_worse = np.linalg.norm(ways, axis=2).argmax(axis=1)[:, None] == np.arange(2)
    return (ways * is_worse[..., None]).reshape(stress.shape)


def _or_fault(material: Material, task: Task) -> list[Array]:
    return or_fault(partial(_with_rates, material, task))


def _with_rates(material: Material, task: Task) -> list[Array]:
    """Each reading's rates are for the mix of loads that does its damage."""
    model = SubModel.of(task.region, material, grading=DRAFT if task.is_draft else GRADING)
    influences, mesh = model.influences(), task.region.mesh
    stress = stress_in_metric(influences, task.loads)
    lengths = np.linalg.norm(stress, axis=1)
    rated = np.argsort(-lengths)[: min(RATED, (lengths > task.least).sum())]
    rates = np.zeros((len(stress), len(mesh.shells) + len(mesh.beams)), np.float32)
    if len(rated):
        mixes = (stress[rated] / lengths[rated, None] ** 2).T
        rates[rated] = joint_rates(model, rated, RegionLoads(*(each @ mixes for each in task.loads)), task.growth)
    return [*influence_arrays(influences), model.of_rim_and_loads().astype(np.float32), rates]
