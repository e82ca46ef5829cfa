"""The welds that are near their limit of damage, as limits on their stress."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_array, vstack

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.slopes import damage_slopes
from hullfatigue.assess.weld_damage import READINGS_IN_TASK, USUAL_SLOPE, InThreads, WeldStress
from hullfatigue.assess.weld_rules import with_curve
from hullfatigue.config.sn_settings import sn_curve
from hullfatigue.fem.welds.readings import Method, Readings
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.resizing import STEP, member_sizes
from hullfatigue.sizing.joints import Joint
from hullfatigue.sizing.limits import Demands, Linearised
from hullfatigue.sizing.shapes import LoadShapes, Rows
from hullfatigue.sizing.watch import NEAR, Watch

FATIGUE = "fatigue"
SAME_PLACE, SAME_DIRECTION = 25, 2  # steps in a metre, and in a unit vector
READINGS_IN_THREAD = 500  # of a block that is screened
OF_WORST = 0.6  # a joint's other readings are watched if they are so near to its worst


@dataclass(frozen=True, eq=False)
class Screened:
    """The damage of the readings that may be near their limit, found from the worst down."""

    stress: WeldStress
    design_factor: float
    lengths: Array  # (reading,), in the metric of damage
    damage: Array  # zero where it is far below the limit

    @classmethod
    def of(cls, stress: WeldStress, shapes: LoadShapes, design_factor: float, in_threads: InThreads) -> "Screened":
        count, metric = len(stress.welds.readings), shapes.for_damage.astype(np.float32)
        found = cls(stress, design_factor, np.zeros(count), np.zeros(count))

        def measure(rows: Array) -> None:
            found.lengths[rows] = np.linalg.norm(shapes.side_by_side(stress.of_shapes(rows)) @ metric, axis=1)

        def assess(rows: Array) -> None:
            found.damage[rows] = stress.assessment(rows).lives()[0]

        for rows in by_curve(stress, np.flatnonzero(stress.rules.is_assessed)):
            in_threads("blocks of welds", [partial(measure, each) for each in _blocks(rows)])
            for block in _blocks(rows[np.argsort(-found.lengths[rows])]):
                in_threads("blocks of welds", [partial(assess, each) for each in _blocks(block, READINGS_IN_THREAD)])
                if found.damage[block].max() * design_factor < NEAR**USUAL_SLOPE:
                    break
        if not np.isfinite(found.damage).all():
            raise FloatingPointError("The damage of a weld is not a number.")
        return found

    @cached_property
    def utilisation(self) -> Array:
        """Rough, but exactly 1 at the limit."""
        return (self.damage * self.design_factor) ** (1 / USUAL_SLOPE)

    @cached_property
    def by_weld(self) -> Array:
        """The damage of each."""
        damage = np.zeros(len(self.stress.welds.named.name))
        np.maximum.at(damage, self.stress.welds.readings.weld, self.damage)
        return damage

    @property
    def weld_utilisation(self) -> Array:
        return (self.by_weld * self.design_factor) ** (1 / USUAL_SLOPE)

    @property
    def length_at_limit(self) -> float:
        """At which a reading is typically just at its limit."""
        (known,) = np.nonzero(self.damage)
        nearest = known[np.argsort(np.abs(np.log(self.utilisation[known])))[:READINGS_IN_TASK]]
        return float(np.median(self.lengths[nearest] / self.utilisation[nearest]))

    def watched(self, found: FoundWelds, watch: Watch) -> Array:
        """Rising readings. Each joint that is near its limit is watched, on each plate that is near to its worst."""
        readings, points = self.stress.welds.readings, self.stress.welds.named.point
        rough = np.where(self.damage > 0, self.utilisation, np.minimum(self.lengths / self.length_at_limit, NEAR))
        is_joint = readings.weld >= found.welds.first_joint
        rough[is_joint & (rough < OF_WORST * np.minimum(self.weld_utilisation[readings.weld], 1.5))] = 0
        members, kinds = _members_and_kinds(found, readings)
        return watch.among(rough, members, points[readings.weld], kinds, np.where(is_joint, readings.weld, -1))


def _members_and_kinds(found: FoundWelds, readings: Readings) -> tuple[Array, Array]:
    """As in Demands."""
    beams, is_joint = stiffener_beams(found, readings.weld), readings.weld >= found.welds.first_joint
    members = np.where(beams < 0, readings.shell, len(found.welds.mesh.shells) + beams)
    return members, 4 * readings.method + 2 * readings.in_stiffener + is_joint


def stiffener_beams(found: FoundWelds, welds: Array) -> Array:
    """The beam at each weld that is a stiffener's end, and otherwise −1."""
    beams = np.append(found.welds.stiffener_ends[0], -1)
    return beams[np.minimum(welds, len(beams) - 1)]


def by_curve(stress: WeldStress, rows: Array) -> Iterator[Array]:
    return (rows[stress.rules.curve[rows] == curve] for curve in np.unique(stress.rules.curve[rows]))


def weld_slopes(stress: WeldStress, shapes: LoadShapes, rows: Array, design_factor: float) -> tuple[Array, Array]:
    """The utilisation of some rising readings, and its slopes as in Demands, for the stress with all its factors."""
    utilisation, slopes = np.zeros(len(rows)), np.zeros((len(rows), len(shapes.weights)))
    for block in (block for alike in by_curve(stress, rows) for block in _blocks(alike)):
        assessment, at = stress.assessment(block), np.searchsorted(rows, block)
        damage, of_modulus = damage_slopes(assessment)
        power = (of_modulus * np.abs(assessment.stress.values)).sum(axis=(1, 2, 3, 4))
        utilisation[at] = (damage * design_factor) ** (1 / power)
        slopes[at] = shapes.slopes(assessment.stress.values, of_modulus) / power[:, None]
    return utilisation, slopes


def weld_demands(
    model: Linearised, stress: WeldStress, rows: Array, joints: Mapping[int, Joint], design_factor: float
) -> Demands:
    """For some rising readings. `joints` has, by weld, the sub-models of any among them."""
    readings, mesh = stress.welds.readings, model.found.welds.mesh
    utilisation, slopes = weld_slopes(stress, model.shapes, rows, design_factor)
    nominal = rows[readings.weld[rows] < model.found.welds.first_joint]
    rows_of = partial(nominal_rows, _factors(stress, model.found, nominal))
    beams = stiffener_beams(model.found, readings.weld[nominal])
    adjoint_rows = [rows_of(model.found).of_displacement]
    on_ship = stress.by_loading[0][0].splash_on_ship[rows]
    own = [model.own_rates(rows_of, slopes[: len(nominal)], readings.shell[nominal], beams, on_ship[: len(nominal)])]

    sizes, at_joints = member_sizes(mesh), rows[len(nominal) :]
    first_of_joints = model.found.nominal_count
    for weld in np.unique(readings.weld[at_joints]).tolist():
        joint, its_rows = joints[weld], at_joints[readings.weld[at_joints] == weld]
        local = its_rows - first_of_joints - np.searchsorted(readings.weld[first_of_joints:], weld)
        factors = stress.rules.factor[its_rows] * joint.change(sizes)[local]
        adjoint_rows.append(csr_array(joint.on_rim(local, mesh.dofs).multiply(factors[:, None])))
        places = np.arange(len(local)).repeat(len(joint.members)), np.tile(joint.members, len(local))
        own.append(csr_array((joint.rated.rates[local].ravel(), places), (len(local), model.members)))

    names = stress.welds.named.name[readings.weld[rows]]
    own_rates = csr_array(vstack(own)) + _thickness_effect(stress, rows, model.members)
    slopes *= model.shapes.moves_ship(on_ship)
    return Demands(
        np.full(len(rows), FATIGUE),
        names,
        _identities(readings[rows], on_ship),
        *_members_and_kinds(model.found, readings[rows]),
        utilisation,
        csr_array(vstack(adjoint_rows)),
        slopes,
        own_rates,
    )


def _identities(readings: Readings, splash_on_ship: Array) -> Array:
    """A joint's readings are numbered anew with each mesh, so they are known by where and how they are read."""
    where = np.rint(np.hstack([SAME_PLACE * readings.point, SAME_DIRECTION * readings.direction, readings.face]))
    return np.column_stack([readings.weld, readings.method, readings.shell, splash_on_ship, where]).astype(np.int64)


def nominal_rows(factors: csr_array, found: FoundWelds) -> Rows:
    """Some sums (sum, nominal reading) of the nominal stresses."""
    first = len(found.nominal[0].readings)
    of_ends, of_plating = (
        Rows(each.of_displacement, each.of_pressure, each.of_added_pressure).combined(part)
        for each, part in zip(found.nominal, (factors[:, :first], factors[:, first:]), strict=True)
    )
    return Rows(*(csr_array(a + b) for a, b in zip(of_ends, of_plating, strict=True)))


def _factors(stress: WeldStress, found: FoundWelds, rows: Array) -> csr_array:
    """A stiffener's axial stress takes in the bending stress that follows it."""
    (ends,) = np.nonzero(stress.welds.readings.method[rows] == Method.AXIAL)
    sums, terms = np.r_[np.arange(len(rows)), ends], np.r_[rows, rows[ends] + 1]
    return csr_array((stress.rules.factor[terms], (sums, terms)), (len(rows), found.nominal_count))


def _thickness_effect(stress: WeldStress, rows: Array, members: int) -> csr_array:
    """On the S-N curve of a plate."""
    readings, rates = stress.welds.readings, np.zeros(len(rows))
    for alike in by_curve(stress, rows):
        curve = sn_curve(with_curve(stress.keys, stress.rules.curves[stress.rules.curve[alike[0]]]).curve)
        millimetres = 1000 * readings.thickness[alike]
        ratio = curve.thickness_factor(millimetres * np.exp(STEP)) / curve.thickness_factor(millimetres)
        rates[np.searchsorted(rows, alike)] = np.log(ratio) / STEP * ~readings.in_stiffener[alike]
    return csr_array((rates, (np.arange(len(rows)), readings.shell[rows])), (len(rows), members))


def _blocks(rows: Array, size: int = READINGS_IN_TASK) -> list[Array]:
    return [rows[start : start + size] for start in range(0, len(rows), size)]
