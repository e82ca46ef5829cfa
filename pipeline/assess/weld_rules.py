"""The S-N curve of each reading at a weld, and the factor on its stress."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.assess.metals import DEFAULT_CURVES, wrong_metals
from hullfatigue.config.fatigue import Damage
from hullfatigue.config.sn_settings import BY_MATERIAL, Curve
from hullfatigue.config.welds import Welds, WeldZone
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.connections import end_factors
from hullfatigue.fatigue.rules import OUTSIDE_FACTOR
from hullfatigue.fem.welds.joint_readings import FROM_ONE_POINT
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.structure.grades import ALUMINIUM, STEEL
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind
from hullfatigue.storage.welds import ListedWelds

# A transverse attachment's class, against that of a hot spot: 80 against 90 in steel, and 28 against 36 in aluminium.
PAST_ATTACHMENT, PAST_ATTACHMENT_IN_ALUMINIUM = 90 / 80, 36 / 28
PLAIN_CRUCIFORM = 1.3 * FROM_ONE_POINT  # shells show no concentration at a T or a cross with nothing behind it
STEEL_EDGE_CURVE = "dnv-C"
SLACK = 1e-3  # m, at the ends of a zone's ranges


@dataclass(frozen=True, eq=False)
class WeldRules:
    """By reading."""

    factor: Array  # its stress concentration, with any `scf`
    connection: Array  # 0 but at a stiffener's end
    curve: Array  # which of `curves`
    curves: list[str | Curve]
    is_assessed: Array  # a bending stress is assessed only as part of the reading before it
    warnings: list[str]
    wrong_metals: list[str]

    @property
    def curves_in_use(self) -> list[str | Curve]:
        return list(dict.fromkeys(self.curves[each] for each in np.unique(self.curve[self.is_assessed])))

    @classmethod
    def of(cls, keys: Welds, fatigue: Damage, welds: ListedWelds) -> "WeldRules":
        method, count = welds.readings.method, len(welds.readings)
        curves, curve = _usual_curves(keys, fatigue, welds)
        connection, attachment = np.full(count, keys.connection), np.full(count, keys.attachment_length)
        scf, warnings = np.full(count, fatigue.scf), []
        for number, zone in enumerate(keys.zones):
            inside = _is_within(zone, welds)
            if not inside.any():
                warnings.append(f"No weld lies in welds.zones[{number}]. Check its kinds, zones and ranges.")
            for values, given in ((connection, zone.connection), (attachment, zone.attachment_length), (scf, zone.scf)):
                values[inside] = given or values[inside]
            if zone.curve:
                curve[inside] = len(curves)
                curves.append(zone.curve)

        factor = np.ones(count)
        past = np.where(welds.metal == ALUMINIUM, PAST_ATTACHMENT_IN_ALUMINIUM, PAST_ATTACHMENT)
        factor = np.where(method == Method.PAST_ATTACHMENT, past, factor)
        factor[method == Method.INTO_JOINT] = PLAIN_CRUCIFORM
        factor[method == Method.ALONG_WELD] = OUTSIDE_FACTOR
        (ends,) = np.nonzero(method == Method.AXIAL)
        kinds, kind = np.unique(np.column_stack([connection, attachment])[ends], axis=0, return_inverse=True)
        factors = np.reshape([end_factors(int(number), length) for number, length in kinds.tolist()], (-1, 2))
        factor[ends], factor[ends + 1] = factors[kind.ravel()].T

        left_out = [Method.BENDING, *[Method.EXTRAPOLATED_AT_CRUCIFORM] * (keys.cruciform == "rule")]
        wrong = [
            sentence
            for metal in np.unique(welds.metal)
            for number in np.unique(curve[welds.metal == metal])
            for sentence in wrong_metals(with_curve(fatigue, curves[number]), {"some of the welds": str(metal)})
        ]
        is_end = method == Method.AXIAL
        return cls(factor * scf, connection * is_end, curve, curves, ~np.isin(method, left_out), warnings, wrong)


def with_curve(fatigue: Damage, curve: str | Curve) -> Damage:
    """For stresses that have every factor but that of thickness."""
    return fatigue.model_copy(update={"curve": curve, "scf": 1.0, "hot_spots": (), "cross_checks": ()})


def _usual_curves(keys: Welds, fatigue: Damage, welds: ListedWelds) -> tuple[list[str | Curve], Array]:
    """For each metal, that of its welds and then that of its free edges; and which each reading has."""
    metals, metal = np.unique(welds.metal, return_inverse=True)
    curves: list[str | Curve] = []
    for each in metals.tolist():
        is_given = fatigue.curve != BY_MATERIAL
        welded = fatigue.curve if is_given else DEFAULT_CURVES[each]
        curves += [welded, keys.edge_curve or (STEEL_EDGE_CURVE if each == STEEL and not is_given else welded)]
    return curves, 2 * metal + (welds.readings.method == Method.FREE_EDGE)


def _is_within(zone: WeldZone, welds: ListedWelds) -> Array:
    """(reading,). Its ranges go by the weld's own place."""
    kinds = [kind for kind in Kind if str(kind) in zone.kind or not zone.kind]
    x, y, z = welds.named.point.T
    inside = np.isin(welds.named.kind, kinds)
    for values, ends in ((x, zone.x), (np.abs(y), zone.y), (z, zone.z)):
        if ends:
            inside &= (values > ends[0] - SLACK) & (values < ends[1] + SLACK)
    zones = [each for each in Zone if each.name.lower() in zone.zone or not zone.zone]
    return inside[welds.readings.weld] & np.isin(welds.zone, zones)
