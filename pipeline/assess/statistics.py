"""Short- and long-term statistics of any responses. Values are single amplitudes."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from hullfatigue.assess.resolution import on_frequencies_of, with_estimates
from hullfatigue.assess.service import CASES, NOTABLE, Service
from hullfatigue.config.fatigue import Extremes
from hullfatigue.fatigue import extremes
from hullfatigue.fatigue.arrays import TINY, Array
from hullfatigue.fatigue.moments import zero_crossing_rate
from hullfatigue.fatigue.spectra import wavenumber
from hullfatigue.meshes.errors import listed
from hullfatigue.storage.datasets import variable

LEAST_ENERGY = 0.1  # of the peak of the governing sea's spectrum, at a design wave's frequency
STEEPEST_WAVE = 1 / 7
NEGLIGIBLE_VALUE = 1e-6  # in any unit; a response that symmetry keeps at zero holds only noise
SHORT = " ".join(["sea_state", *CASES])
_DESIGN_WAVE = {
    "amplitude": "m",
    "length": "m",
    "omega": "rad/s",
    "heading": "degree",
    "speed": "m/s",
    "phase": "degree",
}


def short_term(responses: xr.DataArray, keys: Extremes, service: Service) -> xr.Dataset:
    """By response, sea state and case."""
    tz = np.array([sea.zero_crossing_period(service.encounters.spectrum) for sea in keys.sea_states])
    encounters, hs = replace(service.encounters, tz=tz), np.array([sea.hs for sea in keys.sea_states])
    cases = responses.values.reshape(-1, *responses.shape[2:])

    def by_sea_state(values: Array) -> Array:
        return np.moveaxis((values * hs**2).reshape(*responses.shape[:4], len(tz)), -1, 1)

    moments = np.array([by_sea_state(each) for each in encounters.moments(cases)])
    m0, rate, names = moments[0], zero_crossing_rate(moments), responses.response.values.tolist()
    limited = [names.index(each.response) for each in keys.levels]
    levels = np.array([each.level for each in keys.levels], float)
    own, dims = "the response's", f"response {SHORT}"
    return xr.Dataset(
        {
            "rms": variable(dims, np.sqrt(m0), own),
            "significant": variable(dims, 2 * np.sqrt(m0), own),
            "maximum": variable(dims, extremes.most_probable_maximum(m0, rate * 3600 * keys.duration_hours), own),
            "cycles_per_hour": variable(dims, rate * 3600, "1/h"),
            "variance_outside": variable(dims, by_sea_state(encounters.variance_outside(cases)), f"{own}, squared"),
            "level": variable("limited", levels, own),
            "exceedance": variable(
                f"limited {SHORT}", extremes.exceedance(levels.reshape(-1, 1, 1, 1, 1), m0[limited]), "1"
            ),
        },
        {
            "response": names,
            "unit": ("response", _units(responses)),
            "limited": np.array([each.response for each in keys.levels], str),
            "sea_state": [str(sea) for sea in keys.sea_states],
            "hs": variable("sea_state", hs, "m"),
            "tz": variable("sea_state", tz, "s"),
            **{axis: service.coords[axis] for axis in CASES},
        },
    )


def with_slamming(short: xr.Dataset, clearance: xr.DataArray, threshold: float) -> xr.Dataset:
    """For the relative motions of points with a clearance (point, loading) in m."""
    motion = short.sel(response=clearance.point).drop_vars(["response", "unit"])
    m0, per_hour = motion.rms**2, motion.cycles_per_hour
    m2 = m0 * (2 * np.pi * per_hour / 3600) ** 2
    probability = xr.apply_ufunc(extremes.slamming_probability, m0, m2, clearance, threshold)
    return short.assign(
        slamming_probability=probability.assign_attrs(units="1"),
        slams_per_hour=(probability * per_hour).assign_attrs(units="1/h"),
    )


def long_term_levels(responses: Array, probability: float, service: Service) -> tuple[Array, Array]:
    """For (response, loading, speed, heading, omega): the levels, and the (loading, speed, tz) most often above."""
    levels, cases = [], []
    for response in responses:
        moments = service.encounters.moments(response)
        m0 = moments[0][..., None, :] * service.scatter.hs[:, None] ** 2
        cycles = service.shares * zero_crossing_rate(moments)[..., None, :]
        levels.append(extremes.long_term_level(probability, m0, cycles))
        above = (cycles * extremes.exceedance(levels[-1], m0)).sum(axis=(2, 3))
        cases.append(np.unravel_index(above.argmax(), above.shape))
    return np.array(levels), np.array(cases)


def long_term(responses: xr.DataArray, keys: Extremes, service: Service) -> xr.Dataset:
    """The `value` at the probability, and the regular wave that gives it at the peak of the transfer function."""
    levels, cases = long_term_levels(responses.values, keys.probability, service)
    loading, speed, period = cases.T
    energy = service.encounters.spectrum.density(responses.omega.values, service.scatter.period[period, None])
    felt = energy >= LEAST_ENERGY * energy.max(axis=1, keepdims=True)
    met = (service.shares_by("heading") > 0) | (service.encounters.spreading is not None)
    curves = (responses.values[np.arange(len(levels)), loading, speed] * met[:, None] * felt[:, None]).reshape(
        len(levels), -1
    )
    peak = curves[np.arange(len(levels)), (at := np.abs(curves).argmax(axis=1))]
    heading, omega = np.unravel_index(at, responses.shape[3:])
    wave = {
        "amplitude": levels / np.maximum(np.abs(peak), TINY),
        "length": 2 * np.pi / wavenumber(responses.omega.values[omega], service.encounters.depth),
        "omega": responses.omega.values[omega],
        "heading": responses.heading.values[heading],
        "speed": responses.speed.values[speed],
        "phase": np.angle(peak, deg=True),
    }
    return xr.Dataset(
        {
            "value": variable("response", levels, "the response's"),
            **{f"wave_{name}": variable("response", wave[name], unit) for name, unit in _DESIGN_WAVE.items()},
            "wave_loading": ("response", service.loadings[loading].astype(str)),
        },
        {"response": responses.response.values, "unit": ("response", _units(responses))},
        {"probability": keys.probability},
    )


def statistics_facts(groups: dict[str, xr.Dataset]) -> dict[str, dict[str, Any]]:
    """Long-term values, and each response's worst case in each sea state."""
    long, short = groups["long_term"], groups.get("short_term")
    facts = {"long_term": long.to_dataframe().assign(**long.attrs).to_dict("index")}
    if short is not None:
        facts["short_term"] = _worst(short[["rms", "significant", "maximum"]], "response", "maximum")
    if short is not None and short.sizes["limited"]:
        facts["exceedance"] = _worst(short[["exceedance", "level"]], "limited", "exceedance")
    if short is not None and "point" in short.dims:
        facts["slamming"] = _worst(short[["slamming_probability", "slams_per_hour"]], "point", "slams_per_hour")
    return facts


def statistics_warnings(groups: dict[str, xr.Dataset], service: Service) -> list[str]:
    long, short, warnings = groups["long_term"], groups.get("short_term"), []
    if len(steep := long.response.values[(2 * long.wave_amplitude > STEEPEST_WAVE * long.wave_length).values]):
        warnings.append(
            f"The design waves of {_some(steep)} are too steep to exist. Use them only as a scale on linear loads."
        )
    if short is not None:
        missed = short.variance_outside.max(CASES) > 2 * NOTABLE * short.rms.max(CASES) ** 2 + TINY
        if len(names := short.response.values[missed.any("sea_state").values]):
            warnings.append(
                f"The frequencies miss part of the response: beyond them, the RMS of {_some(names)} may gain over "
                f"{NOTABLE:.0%} in some sea state. {service.wider_frequencies}"
            )
    return warnings


def unresolved_peaks(responses: xr.DataArray, long: xr.Dataset, service: Service) -> list[str]:
    """What the long-term values owe to the spacing of the frequencies, by an estimate of what lies between them."""
    finer, values = with_estimates(responses), long.value.values
    estimates = long_term_levels(finer.values, long.attrs["probability"], on_frequencies_of(service, finer))[0]
    change = np.where(values > NEGLIGIBLE_VALUE, estimates / np.maximum(values, TINY) - 1, 0)
    notable = [at for at in np.argsort(-np.abs(change)) if abs(change[at]) > NOTABLE]
    if not (found := listed([f"{change[at]:+.0%} for '{long.response.values[at]}'" for at in notable], 5)):
        return []
    return [
        "The frequencies are too coarse to resolve a peak. If it is a resonance, as its flanks suggest, more of them "
        f"would change the long-term value by roughly {found}. {service.more_frequencies}"
    ]


def _worst(data: xr.Dataset, axis: str, measure: str) -> dict[str, Any]:
    frame = data.to_dataframe().reset_index()
    worst = frame.loc[frame.groupby([axis, "sea_state"], sort=False)[measure].idxmax()]
    return {
        str(name): rows.drop(columns=axis).set_index("sea_state").to_dict("index")
        for name, rows in worst.groupby(axis, sort=False)
    }


def _units(responses: xr.DataArray) -> Array:
    return np.array([unit.removesuffix("/m") for unit in responses.unit.values.tolist()], str)


def _some(names: Array) -> str:
    return listed([f"'{name}'" for name in names], 5)
