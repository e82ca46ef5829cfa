"""Stage `fatigue`: damage and life of each hot spot, on the worse face of its plate."""

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import variable
from hullfatigue.cache.record import Notes
from hullfatigue.config.operation import Curve, Fatigue
from hullfatigue.config.schema import Config
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.curves import SNCurve, built_in_curves, with_second_slope
from hullfatigue.fatigue.damage import YEAR, damage_rates
from hullfatigue.fatigue.scatter import Scatter, built_in_scatter
from hullfatigue.fatigue.spectra import energy_outside, response_moments
from hullfatigue.stages.base import Job, Product, Stage

NOTABLE = 0.05  # of the damage, or of the waves' energy


class Settings(BaseModel):
    fatigue: Fatigue
    loading_shares: list[float]


def settings(config: Config) -> Settings:
    return Settings(fatigue=config.fatigue, loading_shares=[each.share for each in config.loading_conditions])


def compute(keys: Settings, job: Job) -> Product:
    transfer = job.open("response/transfer").sortby("omega")
    if not transfer.sizes["hot_spot"]:
        return Product(notes=Notes(facts={"hot_spots": {}}))
    scatter, curve = built_in_scatter(keys.fatigue.scatter), _curve(keys.fatigue.curve)
    stress = transfer.stress.sel(component="normal", drop=True) * transfer.thickness.copy(
        data=curve.thickness_factor(transfer.thickness.values)
    )
    parts = _damage_parts(stress, keys, scatter, curve)
    by_face = parts.sum(["loading", "speed", "heading", "hs", "tz"])
    worse = by_face.argmax("face")
    damage = by_face.isel(face=worse).drop_vars("face")
    with np.errstate(divide="ignore"):
        life = keys.fatigue.design_life_years / damage.values
    result = xr.Dataset({
        "damage": damage.assign_attrs(units="1"),
        "life_years": variable("hot_spot", life, "year"),
        "governing_face": by_face.face.isel(face=worse).drop_vars("face"),
        "damage_by_face": by_face.assign_attrs(units="1"),
        "damage_parts": parts.isel(face=worse).drop_vars("face").assign_attrs(units="1"),
    })  # fmt: skip
    resolved = _damage_parts(stress.isel(face=worse) * transfer.resolved, keys, scatter, curve)
    unresolved = 1 - resolved.sum(["loading", "speed", "heading", "hs", "tz"]) / damage.clip(min=1e-300)
    facts = {
        str(name): {"damage": float(value), "life_years": float(years), "face": str(face)}
        for name, value, years, face in zip(
            damage.hot_spot.values, damage.values, life, result.governing_face.values, strict=True
        )
    }
    return Product(
        {"damage": result},
        Notes(facts={"hot_spots": facts}, warnings=_warnings(keys, stress, scatter, unresolved)),
    )


def _curve(keys: str | Curve) -> SNCurve:
    if isinstance(keys, str):
        return built_in_curves()[keys]
    curve = SNCurve((keys.log_a,), (keys.slope,), keys.reference_thickness, keys.thickness_exponent)
    return with_second_slope(curve, keys.second_slope, keys.knee_cycles) if keys.second_slope else curve


def _damage_parts(stress: xr.DataArray, keys: Settings, scatter: Scatter, curve: SNCurve) -> xr.DataArray:
    """The damage over the design life, by loading, speed, heading and sea state."""
    service = keys.fatigue
    stress = stress.transpose("speed", ..., "heading", "omega")
    rates = [
        damage_rates(
            response_moments(values, stress.omega.values, stress.heading.values, speed, scatter.tz),
            scatter,
            curve,
            service.correction,
        )
        for values, speed in zip(stress.values, stress.speed.values, strict=True)
    ]
    seas = {"hs": variable("hs", scatter.hs, "m"), "tz": variable("tz", scatter.tz, "s")}
    coords = {name: stress[name].variable for name in stress.dims[:-1]} | seas
    parts = xr.DataArray(np.array(rates), coords, list(coords))
    headings = service.heading_shares and [service.heading_shares[each] for each in stress.heading.values]
    for name, given in (
        ("loading", keys.loading_shares),
        ("speed", service.speed_shares),
        ("heading", headings),
    ):
        shares: Array = np.array(given or np.ones(stress.sizes[name]))
        parts = parts * xr.DataArray(shares / shares.sum(), dims=name)
    return parts.transpose(..., "loading", "speed", "heading", "hs", "tz") * (
        service.design_life_years * YEAR * service.at_sea
    )


def _warnings(keys: Settings, stress: xr.DataArray, scatter: Scatter, unresolved: xr.DataArray) -> list[str]:
    warnings = []
    omega = stress.omega.values
    variance = scatter.hs**2 @ scatter.probability
    missed = variance @ energy_outside(omega, scatter.tz) / variance.sum()
    if missed > NOTABLE:
        warnings.append(
            f"{missed:.0%} of the waves' energy lies outside {omega[0]:g} to {omega[-1]:g} rad/s and does no damage "
            "here. Widen waves.frequencies."
        )
    if unresolved.max() > NOTABLE:
        warnings.append(
            f"{float(unresolved.max()):.0%} of the damage at '{unresolved.idxmax().item()}' comes from waves too short "
            "for the panels, where the flow is approximate. Reduce hull.panel_size."
        )
    headings = np.sort(stress.heading.values % 360)
    gaps = np.diff(headings, append=headings[0] + 360)
    if keys.fatigue.heading_shares is None and (np.ptp(gaps) > 1e-6 or gaps.max() > 90):
        warnings.append(
            "The headings have equal shares, but do not go evenly round the ship, and a hot spot feels waves from "
            "port and starboard differently. List headings from 0 to 360, or set fatigue.heading_shares."
        )
    return warnings


STAGE = Stage("fatigue", 1, settings, ("response/",), compute)
