"""Stage `fatigue`: damage and life of each hot spot, on the worse face of its plate."""

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import variable
from hullfatigue.cache.record import Notes
from hullfatigue.config.operation import Curve, Fatigue
from hullfatigue.config.schema import Config
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.curves import LEAST_CYCLES, SNCurve, built_in_curves, with_second_slope
from hullfatigue.fatigue.damage import YEAR, damage_rates
from hullfatigue.fatigue.scatter import Scatter, built_in_scatter
from hullfatigue.fatigue.spectra import energy_outside, response_moments
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.stages.hydro import LEAST_GRID

NOTABLE = 0.05  # of the damage, or of the waves' energy
PARTS = ["loading", "speed", "heading", "hs", "tz"]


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
    factor = transfer.thickness.copy(data=curve.thickness_factor(transfer.thickness.values))

    def damage_parts(stress: xr.DataArray, above: float = 0.0) -> xr.DataArray:
        return _damage_parts(stress.sel(component="normal", drop=True) * factor, keys, scatter, curve, above)

    result = _result(damage_parts(transfer.stress), keys.fatigue.design_life_years)

    def change_with(stress: xr.DataArray, above: float = 0.0) -> xr.DataArray:
        damage = damage_parts(stress.sel(face=result.governing_face), above).sum(PARTS)
        return (damage - result.damage) / result.damage.clip(min=1e-300)

    warnings = _sea_warnings(keys, transfer, scatter) + _unresolved(change_with(transfer.stress * transfer.resolved))
    warnings += _low_cycle(1 + change_with(transfer.stress, curve.highest_range), result.damage, curve)
    if "response/midpoints" in job.upstream:
        finer = xr.concat([transfer.stress, job.open("response/midpoints").stress], "omega").sortby("omega")
        warnings += _coarse_grid(change_with(finer))
    facts = {
        spot.hot_spot.item(): {
            "damage": spot.damage.item(),
            "life_years": spot.life_years.item(),
            "face": spot.governing_face.item(),
        }
        for spot in (result.isel(hot_spot=index) for index in range(result.sizes["hot_spot"]))
    }
    return Product({"damage": result}, Notes(facts={"hot_spots": facts}, warnings=warnings))


def _result(parts: xr.DataArray, years: float) -> xr.Dataset:
    by_face = parts.sum(PARTS)
    worse = parts.isel(face=by_face.argmax("face"))
    face, worse = worse.face.drop_vars("face"), worse.drop_vars("face")
    with np.errstate(divide="ignore"):
        life = years / worse.sum(PARTS).values
    return xr.Dataset({
        "damage": worse.sum(PARTS).assign_attrs(units="1"),
        "life_years": variable("hot_spot", life, "year"),
        "governing_face": face,
        "damage_by_face": by_face.assign_attrs(units="1"),
        "damage_parts": worse.assign_attrs(units="1"),
    })  # fmt: skip


def _curve(keys: str | Curve) -> SNCurve:
    if isinstance(keys, str):
        return built_in_curves()[keys]
    curve = SNCurve((keys.log_a,), (keys.slope,), keys.reference_thickness, keys.thickness_exponent)
    return with_second_slope(curve, keys.second_slope, keys.knee_cycles) if keys.second_slope else curve


def _damage_parts(stress: xr.DataArray, keys: Settings, scatter: Scatter, curve: SNCurve, above: float) -> xr.DataArray:
    """The damage over the design life, by loading, speed, heading and sea state."""
    service = keys.fatigue
    stress = stress.transpose("speed", ..., "heading", "omega")
    rates = [
        damage_rates(
            response_moments(values, stress.omega.values, stress.heading.values, speed, scatter.tz),
            scatter,
            curve,
            service.correction,
            above,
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
    return parts.transpose(..., *PARTS) * (service.design_life_years * YEAR * service.at_sea)


def _unresolved(change: xr.DataArray) -> list[str]:
    if change.min() > -NOTABLE:
        return []
    return [
        f"{-float(change.min()):.0%} of the damage at '{change.idxmin().item()}' comes from waves too short for the "
        "panels, where the flow is approximate. Reduce hull.panel_size."
    ]


def _low_cycle(share: xr.DataArray, damage: xr.DataArray, curve: SNCurve) -> list[str]:
    share = share[(share > NOTABLE) & (damage > 0)]
    if not share.size:
        return []
    places = ", ".join(f"{float(each):.0%} at '{each.hot_spot.item()}'" for each in share)
    return [
        f"Stress ranges above {curve.highest_range:.0f} MPa, where the S-N curve gives under {LEAST_CYCLES:,.0f} "
        f"cycles and elastic theory fails, do part of the damage: {places}. Take those lives as a sign that the "
        "detail needs strengthening, not as a prediction."
    ]


def _coarse_grid(change: xr.DataArray) -> list[str]:
    worst = change.sel(hot_spot=abs(change).idxmax())
    if abs(worst) < NOTABLE:
        return []
    return [
        f"The listed frequencies are too coarse: with their midpoints too, the damage at '{worst.hot_spot.item()}' "
        f"changes by {float(worst):+.0%}. List more, or leave waves.frequencies out."
    ]


def _sea_warnings(keys: Settings, transfer: xr.Dataset, scatter: Scatter) -> list[str]:
    warnings = []
    omega = transfer.omega.values
    if len(omega) < LEAST_GRID:
        warnings.append(f"{len(omega)} frequencies are too few for a spectrum. List more, or leave them out.")
    variance = scatter.hs**2 @ scatter.probability
    missed = variance @ energy_outside(omega, scatter.tz) / variance.sum()
    if missed > NOTABLE:
        warnings.append(
            f"{missed:.0%} of the waves' energy lies outside {omega[0]:g} to {omega[-1]:g} rad/s and does no damage "
            "here. Widen waves.frequencies or, if they are left out, use smaller panels."
        )
    headings = np.sort(transfer.heading.values % 360)
    gaps = np.diff(headings, append=headings[0] + 360)
    if keys.fatigue.heading_shares is None and (np.ptp(gaps) > 1e-6 or gaps.max() > 90):
        warnings.append(
            "The headings have equal shares, but do not go evenly round the ship, and a hot spot feels waves from "
            "port and starboard differently. List headings from 0 to 360, or set fatigue.heading_shares."
        )
    return warnings


STAGE = Stage("fatigue", 1, settings, ("response/",), compute)
