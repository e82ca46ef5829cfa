"""Transfer functions for tests, and other programs' results for them."""

import numpy as np
import xarray as xr
from Snoopy import Fatigue, Spectral, Statistics

OMEGA = np.linspace(0.1, 2.9, 29)
HEADINGS = np.arange(0.0, 360, 30)


def stress(speed=0.0, headings=HEADINGS, omega=OMEGA, peak=0.8, size=25.0):
    """A hot spot that feels waves from one bow more than from the other."""
    size = size * (1 + 0.48 * np.cos(np.radians(headings - 150)))[:, None]
    values = size * omega**2 * np.exp(-((omega - peak) ** 2) * 3 + 5j * omega)
    return xr.DataArray(values, {"heading": headings, "omega": omega}, name="spot").assign_coords(speed=speed)


def snoopy_seas(scatter, headings, gamma=1.0, exponent=None):
    """For a scatter diagram in Tz, with equal shares of the headings."""
    spreading = (Spectral.SpreadingType.Cosn, exponent) if exponent else ()
    return [
        Spectral.SeaState(
            Spectral.Jonswap(
                scatter.hs[i], Spectral.Jonswap.tz2tp(scatter.period[j], gamma), gamma, heading, *spreading
            ),
            probability=scatter.probability[i, j] / len(headings),
        )
        for i, j in np.argwhere(scatter.probability)
        for heading in np.radians(headings)
    ]


def snoopy_rao(transfer):
    values = transfer.transpose("heading", "omega", ...).values.reshape(
        transfer.sizes["heading"], transfer.sizes["omega"], -1
    )
    return Spectral.Rao(
        b=np.radians(transfer.heading.values),
        w=transfer.omega.values,
        module=np.abs(values),
        phase=np.angle(values) % (2 * np.pi),
        refPoint=[0, 0, 0],
        waveRefPoint=[0, 0],
        forwardSpeed=float(transfer.speed),
    )


def snoopy_long_term(transfer, seas):
    grid = {"w_min": float(transfer.omega[0]), "w_max": float(transfer.omega[-1]), "dw": 0.005}
    return Statistics.LongTermRao(snoopy_rao(transfer), seas, dss=10800, sht_kwargs=grid)


def snoopy_damage(long_term, curve, years):
    segments = [[low, m, 10**a] for low, m, a in zip([*curve.knees, 0], curve.slopes, curve.log_a, strict=True)]
    return np.array(long_term.fatigue_damage(Fatigue.SnCurve(segments), years))
