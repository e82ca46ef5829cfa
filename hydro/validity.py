"""Warnings for flows outside the range that the towing-tank comparisons cover, or that cannot be right."""

import numpy as np

from hullfatigue.hydro.modes import BodyModes
from hullfatigue.hydro.pressures import Pressures
from hullfatigue.hydro.pulsating import PANELS_PER_WAVE, resolved_frequency
from hullfatigue.hydro.sweep import HANDOVER, Method
from hullfatigue.hydro.waves import GRAVITY, Waves
from hullfatigue.meshes.geometry import COINCIDENT
from hullfatigue.meshes.panels.lanes import lanes
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.rigid import HEAVE, MOTIONS

# Froude numbers, a little above the nominal ones of the tank's runs.
TRUSTED_MONOHULL = 0.42
TRUSTED_MULTIHULL = 0.32
TESTED_MULTIHULL = 0.63
SLOW = 0.1  # up to here, the ways of taking speed into account differ little
HULL_END = 0.1  # of its length
FALSE_PEAK = 2.0  # times the highest pressure between a hull's ends
NEGATIVE_DAMPING = 0.02  # of the mode's added mass, as a force; less is the panels' usual error


def is_multihull(panels: PanelMesh) -> bool:
    return any(lane.inner.any() for lane in lanes(panels.surface))


def range_warnings(panels: PanelMesh, waves: Waves, method: Method) -> list[str]:
    warnings = speed_warnings(waves.speed, panels.length, is_multihull(panels), method)
    limit = resolved_frequency(panels)
    if waves.omega.max() > limit:
        warnings.append(
            f"Waves above {limit:.3g} rad/s are shorter than {PANELS_PER_WAVE} panels, so their results are "
            "approximate. Reduce hull.panel_size."
        )
    return warnings


def speed_warnings(speed: float, length: float, multihull: bool, method: Method) -> list[str]:
    """Those that need no panels."""
    froude, rankine = speed / np.sqrt(GRAVITY * length), method.rankine_share(speed, length)
    kind, tested = ("multihull", TESTED_MULTIHULL) if multihull else ("monohull", TRUSTED_MONOHULL)
    found = []
    if froude > tested:
        found.append(f"the flow model has not been compared with any test of a {kind}: its limit is {tested}.")
    elif multihull and froude > TRUSTED_MULTIHULL:
        found.append(
            f"the ship is faster than the trusted {TRUSTED_MULTIHULL} for a multihull. At 0.6, a catamaran's motions "
            "followed the tank, but peak loads between its hulls were 0.7 to 1.7 times those measured, so damage "
            "there may be several times too high or too low."
        )
    if froude > SLOW and not rankine:
        fault = "traps waves between the hulls" if multihull else "misses the tank's motions"
        found.append(f"the pulsating-source model {fault}. Set waves.speed_model to auto.")
    if froude < HANDOVER[0] and rankine:
        found.append("the Rankine model is used where waves run ahead of the ship. Set waves.speed_model to auto.")
    if froude > SLOW and rankine and method.base_flow == "uniform":
        found.append("the uniform stream may overstate a resonance by 70 %. Set waves.base_flow to double-body.")
    return [f"At {speed:.3g} m/s (Froude number {froude:.2f}), {each}" for each in found]


def stern_warnings(pressures: Pressures) -> list[str]:
    """With no lift, a cross-flow must turn round a pointed stern. At speed, that puts a false force on its last panels.

    The measure is the diffraction's pressure, as an RMS over all the waves.
    """
    panels, speed, warnings = pressures.panels, pressures.waves.speed, []
    rms = np.sqrt((np.abs(pressures.diffraction) ** 2).mean(axis=0))
    x, y = panels.centres[:, 0], np.abs(panels.centres[:, 1])
    for lane in lanes(panels.surface) if speed > SLOW * np.sqrt(GRAVITY * panels.length) else ():
        on_lane = rms * ((y > lane.inner.min()) & (y < lane.outer.max()))
        for stern, stem in lane.spans:
            (inner, outer), along = lane.edges(np.array(stern)), (x - stern) / (stem - stern)
            at_stern = on_lane[np.abs(along) < HULL_END].max(initial=0)
            between = on_lane[(along > HULL_END) & (along < 1 - HULL_END)].max(initial=0)
            if outer - inner < COINCIDENT and at_stern > FALSE_PEAK * between > 0:
                warnings.append(
                    f"At {speed:.3g} m/s, the pressure at the pointed stern at x = {stern:z.1f} m, y = {outer:z.1f} m "
                    f"is {at_stern / between:.1f} times the highest along that hull. Real water leaves the edge "
                    "cleanly, so the damage near it is too high. If the hull has a transom, give it."
                )
    return warnings


def damping_warnings(pressures: Pressures, modes: BodyModes, at_rest: bool) -> list[str]:
    """A hull that oscillates in calm water can only lose energy to the waves.

    That holds at rest for every mode, and so for every solve with pulsating sources. At speed a mode can draw energy
    from the stream, so only heave is tested, and only for the part of its force that does not grow with the speed.
    """
    tested = slice(len(MOTIONS)) if at_rest else slice(HEAVE, HEAVE + 1)
    panels = pressures.panels
    potentials = pressures.radiation_terms[:, 2, tested]
    forces = -np.einsum("smp,mp->sm", potentials, modes.normal(panels)[tested] * panels.areas)  # over ω_e²
    damping = forces.imag / np.median(np.abs(forces), axis=0).clip(1e-300)
    solve, mode = np.unravel_index(damping.argmin(), damping.shape)
    if damping[solve, mode] > -NEGATIVE_DAMPING:
        return []
    omega = pressures.waves.omega[np.abs(pressures.weights[:, solve]).argmax()]
    return [
        f"At {pressures.waves.speed:.3g} m/s, the radiation damping of {MOTIONS[tested][mode]} is negative in waves "
        f"near {omega:.3g} rad/s, which cannot be. Peaks there are false: reduce hull.panel_size."
    ]
