"""Whether the waves that matter would set a slack tank sloshing."""

from collections.abc import Sequence

import numpy as np

from hullfatigue.assess.service import NOTABLE, Service
from hullfatigue.fatigue.arrays import Array
from hullfatigue.hydro.waves import Waves
from hullfatigue.meshes.errors import listed
from hullfatigue.meshes.mass.liquids import Liquids


def sloshing_warnings(liquids: Sequence[Liquids | None], tanks: Sequence[str], service: Service) -> list[str]:
    """For the liquids of each loading condition. Their pressure is right only in waves slower than their sloshing."""
    warnings = []
    for loading, each in enumerate(liquids):
        if each is None or not service.shares[loading].any():
            continue
        slowest, fastest = _band(service, loading)
        periods = [
            f"'{tanks[tank]}' ({' and '.join(f'{2 * np.pi / one:.1f}' for one in sloshing if one < fastest)} s)"
            for tank, sloshing in zip(each.tank, each.sloshing, strict=True)
            if sloshing.min() < fastest
        ]
        if periods:
            warnings.append(
                f"In '{service.loadings[loading]}', the waves that matter are met every {2 * np.pi / fastest:.1f} to "
                f"{2 * np.pi / slowest:.1f} s, and these tanks slosh as slowly as that: {listed(periods)}. Sloshing is "
                "not modelled, so their loads and the ship's roll may be far off. Fill, empty or divide them."
            )
    return warnings


def _band(service: Service, loading: int) -> Array:
    """The encounter frequencies between which lies all but a little of the waves' energy, over the ship's life."""
    encounters = service.encounters
    weights = np.einsum("vbst,s,wt->vbw", service.shares[loading], service.scatter.hs**2, service.wave_energies)
    met = [Waves.grid(encounters.omega, encounters.heading, speed).encounter_frequency for speed in encounters.speed]
    band = np.quantile(np.abs(met).ravel(), [NOTABLE, 1 - NOTABLE], weights=weights.ravel(), method="inverted_cdf")
    return np.maximum(band, 0.01)
