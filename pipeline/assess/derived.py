"""Responses that follow from a run's stored ones: assessed stresses, details, and relative motions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.assess.service import Service
from hullfatigue.assess.statistics import long_term_levels
from hullfatigue.config.fatigue import Detail
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.rules import REFERENCE_PROBABILITY, principal_stress, wetting_factor
from hullfatigue.hydro.waves import Waves
from hullfatigue.meshes.rigid import HEAVE, rigid_displacements
from hullfatigue.storage.transfer_functions import STRESS, by_face, flat, joined

MOST_SHALLOW = 0.25  # of the waterline


# The four transfer functions of Jung et al. (2020), by the variable of the response that gives each one's stress.
CURVES = {"a": "stress_flexible", "b": "girder_flexible", "c": "girder_rigid", "d": "stress"}


class Wetting(NamedTuple):
    influences: list[Array]  # for each loading condition, the stress (speed, read-out, station) per metre of head
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class AssessedStress:
    """How a run's stress transfer functions become those whose damage is found."""

    names: Sequence[str]  # under which the hot spots are assessed
    details: Sequence[Detail]
    principal: bool
    wetting: Sequence[Array]
    has_springing: bool

    def of(self, transfer: xr.Dataset, curve: str | None = None) -> xr.DataArray:
        """One of CURVES, by default the fullest. Each has the number of its `row`, since several may have one name."""
        stress = transfer[CURVES[curve or ("a" if self.has_springing else "d")]]
        chosen = transfer.assign(stress=stress.sum("part") if "part" in stress.dims else stress)
        wetted = with_wetting(chosen, self.wetting).assign_coords(hot_spot=np.array(self.names, str))
        rows = assessed_stress(wetted, self.details, self.principal)
        return rows.assign_coords(row=("response", np.arange(len(rows))))


def assessed_stress(transfer: xr.Dataset, details: Sequence[Detail], principal: bool) -> xr.DataArray:
    """Both faces of each hot spot, then the details.

    `still_water` is the stress normal to the weld in calm water, at the speed at which it is most tensile.
    """
    components = np.moveaxis(transfer.stress.values, 2, 0)
    stress = joined(
        by_face(transfer, principal_stress(*components) if principal else components[0]),
        flat(transfer, _bending(transfer.cut_loads, details), [detail.name for detail in details], STRESS),
    )
    calm = transfer.calm_water_stress.values[:, :, 0], _bending(transfer.calm_water_loads, details)
    rows = np.concatenate([each.reshape(-1, *stress.shape[1:3]) for each in calm]).max(axis=2)
    return stress.assign_coords(still_water=(("response", "loading"), rows))


def _bending(loads: xr.DataArray, details: Sequence[Detail]) -> Array:
    """MPa. Hogging stretches the deck, and a positive mz compresses the port side."""
    return np.array([
        loads.sel(cut=each.cut, load="my").values / each.vertical_modulus
        - loads.sel(cut=each.cut, load="mz").values / (each.horizontal_modulus or np.inf)
        for each in details
    ]) / 1e6  # fmt: skip


def reference_heads(heads: Array, loading: int, service: Service) -> Array:
    """How far the band of wetting reaches, from one loading condition's heads (station, 1, speed, heading, omega)."""
    alone = replace(service, shares=service.shares[loading : loading + 1])
    return long_term_levels(heads, REFERENCE_PROBABILITY, alone)[0]


def wetting_influence(transfer: xr.Dataset, strips: Sequence[Sequence[xr.Dataset]], service: Service) -> Wetting:
    """From the side shell of each loading condition at each speed."""
    influences, warnings = [], []
    for loading, by_speed in enumerate(strips):
        heads = transfer.waterline_head.values[:, loading : loading + 1]
        reference = reference_heads(heads, loading, service)
        influence, keel = np.zeros((len(by_speed), len(heads), by_speed[0].sizes["stress"])), np.zeros(len(heads))
        for at_speed, strip in zip(influence, by_speed, strict=True):
            station = strip.station.values
            change = wetting_factor(strip.height.values, reference[station]) - strip.wet_share.values
            np.add.at(at_speed, station, (strip.stress_of_head.values * change).T)
            np.minimum.at(keel, station, strip.height.values)
        influences.append(influence.swapaxes(1, 2))
        if (shallow := np.mean((reference > -keel)[keel < 0])) > MOST_SHALLOW:
            warnings.append(
                f"In '{service.loadings[loading]}', the band of wetting, about {np.median(reference):.1f} m "
                f"deep, reaches below the side shell along {shallow:.0%} of the waterline. There the rule takes away "
                "global load, and may understate the damage. Compare with a run without it."
            )
    return Wetting(influences, warnings)


def with_wetting(transfer: xr.Dataset, influences: Sequence[Array]) -> xr.Dataset:
    if not influences:
        return transfer
    change = np.einsum("lvrp,plvbw->rlvbw", np.array(influences), transfer.waterline_head.values)
    return transfer.assign(stress=transfer.stress + change.reshape(transfer.stress.shape))


def relative_motions(transfer: xr.Dataset, names: Sequence[str], points: Array, centres: Array) -> xr.DataArray:
    """The rise of the undisturbed wave less that of the ship, at points (loading, point, 3) in water axes."""
    waves, motions = Waves.grid(transfer.omega.values, transfer.heading.values, 0.0), transfer.motions.values
    values = [
        waves.pressure_head(at * [1, 1, 0]).T.reshape(len(at), 1, *motions.shape[3:])
        - np.tensordot(rigid_displacements(at, centre)[:, HEAVE], motions[:, loading], 1)
        for loading, (at, centre) in enumerate(zip(points, centres, strict=True))
    ]
    return flat(transfer, np.stack(values, axis=1), names, "m/m")
