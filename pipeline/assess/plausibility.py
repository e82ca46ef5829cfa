"""Results and curves that no ship has, and that a slip of units explains."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from hullfatigue.assess.service import Service
from hullfatigue.config.sn_settings import Curve, SNSettings, sn_curve
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.curves import SNCurve
from hullfatigue.meshes.errors import listed
from hullfatigue.storage.transfer_functions import STRESS

STRENGTHS = (20.0, 300.0)  # MPa at two million cycles; the built-in curves have 25 to 160
LEAST_FAT_CLASS = 12.0  # MPa, of welds in aluminium
YIELD_STRESS = 235.0  # MPa, of ordinary hull steel
LONG_LIFE = 1e6  # years; too long for the worst hot spot of a ship
ENDLESS_LIFE = 1e12  # years; too long for any that feels the waves
_OTHER_UNITS = {"Pa": 1e-6, "kPa": 1e-3, "psi": 6.894757e-3, "ksi": 6.894757}  # in MPa


def absurd_curves(settings: Iterable[SNSettings]) -> list[str]:
    curves = dict.fromkeys(curve for each in settings for curve in (each.curve, each.corroding_curve) if curve)
    return [
        f"The S-N curve '{curve}' {fault} {_curve_remedy(curve)}"
        for curve in curves
        if (fault := strength_fault(sn_curve(curve), LEAST_FAT_CLASS if isinstance(curve, str) else STRENGTHS[0]))
    ]


def strength_fault(curve: SNCurve, least: float = STRENGTHS[0]) -> str:
    """The rest of a sentence about a curve, or nothing if it is plausible."""
    if least <= round(curve.strength, 6) <= STRENGTHS[1]:
        return ""
    return (
        f"allows a stress range of {curve.strength:.3g} MPa for 2 million cycles, but structural details allow "
        f"{least:g} to {STRENGTHS[1]:g} MPa."
    )


def absurd_stresses(responses: xr.DataArray, service: Service) -> list[str]:
    """Stresses whose RMS over all the time at sea, calm days included, is beyond yield."""
    names, hs = responses.response.values, service.scatter.hs
    wave_rms = np.sqrt(service.shares_by("hs") @ hs**2) / 4
    may_yield = np.abs(responses.values).max(axis=(1, 2, 3, 4)) * wave_rms > YIELD_STRESS
    rms = np.zeros(len(names))
    weights = np.einsum("lvbst,s->lvbt", service.shares, hs**2)
    for row in np.flatnonzero(may_yield & (responses.unit.values == STRESS)):
        rms[row] = np.sqrt((service.encounters.moments(responses.values[row])[0] * weights).sum())
    found = [f"{rms[at]:,.0f} MPa at '{names[at]}'" for at in np.argsort(-rms) if rms[at] > YIELD_STRESS]
    if not found:
        return []
    return [
        f"The stresses are too large to be real: an ordinary wave would yield the steel. Their RMS over all the time "
        f"at sea is {listed(found, 3)}. {_unit_remedy(service)}"
    ]


def endless_lives(names: Array, life_years: Array, service: Service) -> list[str]:
    """A lightly loaded hot spot may well outlast the ship many times over. All of them, or for ever, is suspect."""
    limit = LONG_LIFE if life_years.min() > LONG_LIFE else ENDLESS_LIFE
    found = [
        f"{f'{life:.2g} years' if life < 1e30 else 'endless'} at '{name}'"
        for life, name in sorted(zip(life_years.tolist(), names.tolist(), strict=True))
        if life > limit
    ]
    if not found:
        return []
    return [
        f"The life is {listed(found, 3)}, so the waves give next to no stress there. {_unit_remedy(service)} Check the "
        "frequencies and the S-N curve too."
    ]


def _curve_remedy(curve: str | Curve) -> str:
    if isinstance(curve, str):
        return "The number of a FAT class is that range in MPa, as in fat-90."
    rule = "In log N = log_a − slope × log S, logarithms are to base 10, and S is the range in MPa, not the amplitude."
    for unit, factor in _OTHER_UNITS.items():
        if STRENGTHS[0] <= sn_curve(curve).strength * factor <= STRENGTHS[1]:
            return f"{rule} If yours is for {unit}, give log_a {curve.log_a + curve.slope * np.log10(factor):.4f}."
    return f"{rule} Give the log_a and slope of the part at high stress."


def _unit_remedy(service: Service) -> str:
    if service.is_of_run:
        return "Check the units of the plates' thicknesses, the material and any detail's section moduli."
    return "Check that the values are MPa for each metre of wave amplitude, after any --scale."
