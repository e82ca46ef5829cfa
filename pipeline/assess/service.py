"""A ship's service: the seas that it meets, and its share of time in each case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from hullfatigue.config.fatigue import Fatigue
from hullfatigue.config.seas import SECTORS, Seas
from hullfatigue.config.shares import adds_up
from hullfatigue.fatigue import headings
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.moments import Encounters
from hullfatigue.fatigue.scatter import Scatter, is_built_in
from hullfatigue.fatigue.spectra import GRAVITY, Spectrum
from hullfatigue.storage.datasets import variable

NOTABLE = 0.05  # of the damage, or of the waves' energy
LEAST_FREQUENCIES = 8
WIDEST_GAP = 90.0  # degrees, between headings that go round the ship
REV2, REV2_SPECTRUM, REV2_SPREADING = "north-atlantic-rev2", Spectrum(1.5), 3.0
CASES = ("loading", "speed", "heading")
PARTS = (*CASES, "hs", "tz")


@dataclass(frozen=True, eq=False)
class Service:
    keys: Seas
    loadings: Array
    scatter: Scatter
    encounters: Encounters
    shares: Array  # of the time at sea, by PARTS; they leave out that which is spent in port, waiting for weather

    @classmethod
    def of(cls, keys: Seas, transfer: xr.DataArray, loading_shares: Sequence[float]) -> "Service":
        """For transfer functions with those cases, and rising frequencies."""
        speed, heading = transfer.speed.values, transfer.heading.values
        keys.check_cases(heading.tolist(), speed.tolist())
        spectrum = keys.wave_spectrum
        scatter = keys.scatter.scatter(spectrum)
        depth = float(transfer.coords.get("depth", np.inf))
        encounters = Encounters(
            transfer.omega.values, heading, speed, scatter.period, spectrum, keys.spreading_exponent, depth
        )
        parts = np.array(loading_shares), _speed_shares(keys, speed, scatter.hs), _heading_shares(keys, heading)
        shares = np.einsum("l,vs,b,st->lvbst", *parts, scatter.probability)
        sails = scatter.share_below(keys.hs_limit or np.inf)[:, None]
        return cls(keys, transfer.loading.values, scatter, encounters, sails * shares / shares.sum())

    def shares_by(self, *parts: str) -> Array:
        """Summed over the rest of PARTS."""
        return np.asarray(self.shares.sum(axis=tuple(at for at, each in enumerate(PARTS) if each not in parts)))

    def sailing_shares(self, part: str) -> Array:
        """By one of PARTS. They are of the time that is not spent in port, so they add up to 1."""
        return np.asarray(self.shares_by(part) / self.shares.sum())

    def without_unused_heights(self) -> "Service":
        """It gives the same damage, and sooner if the ship stays in port in high seas."""
        is_used, scatter = self.shares.any(axis=(0, 1, 2, 4)), self.scatter
        used = replace(scatter, hs=scatter.hs[is_used], probability=scatter.probability[is_used])
        return replace(self, scatter=used, shares=self.shares[..., is_used, :])

    @property
    def is_alike_on_both_sides(self) -> bool:
        """Each heading has a mirror image, with as much of the time."""
        heading = self.encounters.heading
        gaps = np.abs((heading[:, None] + heading + 180) % 360 - 180)
        mirrored = self.shares[:, :, gaps.argmin(axis=1)]
        return bool((gaps.min(axis=1) < headings.TOLERANCE).all() and np.allclose(mirrored, self.shares, atol=0))

    @property
    def wave_energies(self) -> Array:
        """(omega, tz): the variance of the waves in the band of each frequency, for an Hs of 1 m."""
        omega = self.encounters.omega
        return np.gradient(omega)[:, None] * self.encounters.spectrum.density(omega[:, None], self.scatter.period)

    @property
    def coords(self) -> dict[str, xr.Variable]:
        return {
            "loading": xr.Variable("loading", self.loadings),
            "speed": variable("speed", self.encounters.speed, "m/s"),
            "heading": variable("heading", self.encounters.heading, "degree"),
            "hs": variable("hs", self.scatter.hs, "m"),
            "tz": variable("tz", self.scatter.period, "s"),
        }

    @property
    def limits(self) -> list[str]:
        """What a verdict must say of the seas that were left out."""
        if not self.keys.hs_limit:
            return []
        return [
            f"Seas over Hs {self.keys.hs_limit:g} m are not assessed: the ship is taken to stay in port in them, for "
            f"{1 - self.shares.sum():z.1%} of its time at sea."
        ]

    @property
    def is_of_run(self) -> bool:
        """Advice names the keys of a config in a run, and otherwise the options of a command."""
        return isinstance(self.keys, Fatigue)

    @property
    def wider_frequencies(self) -> str:
        """The advice for frequencies that end too soon."""
        if self.is_of_run:
            return "Widen waves.frequencies or, if it is left out, reduce hull.panel_size."
        return "Compute the transfer functions over a wider range."

    @property
    def more_frequencies(self) -> str:
        """The advice for frequencies that are too far apart."""
        if self.is_of_run:
            return "List more waves.frequencies or, with that left out, raise waves.frequency_density."
        return "Compute the transfer functions at more frequencies, above all near their peaks."

    def warnings(self) -> list[str]:
        of_seas = [*self.keys.scatter.warnings, *self._customary(), *self._of_depth()]
        return [*of_seas, *self._of_frequencies(), *self._of_coverage(), *self._of_headings()]

    def _customary(self) -> list[str]:
        keys, route = self.keys, zip(self.keys.scatter.parts, self.keys.scatter.shares, strict=True)
        unusual = []
        if keys.wave_spectrum != REV2_SPECTRUM:
            gamma = f" with gamma {keys.wave_spectrum.gamma:g}" if keys.spectrum == "jonswap" else ""
            unusual.append(f"the spectrum is {keys.spectrum}{gamma}")
        if keys.spreading_exponent != REV2_SPREADING:
            unusual.append(f"the spreading is {keys.spreading}")
        if not (unusual and any(share and is_built_in(part, REV2) for part, share in route)):
            return []
        in_config = "set spectrum: jonswap, gamma: 1.5 and spreading: cos3 under fatigue"
        remedy = in_config if self.is_of_run else "give --spectrum jonswap --gamma 1.5 --spreading cos3"
        return [
            f"{REV2} is commonly used with the spectrum jonswap, gamma 1.5 and the spreading cos3, but "
            f"{' and '.join(unusual)}. To follow it, {remedy}, with headings all round the ship."
        ]

    def _of_depth(self) -> list[str]:
        """Waves feel the bottom at half their length."""
        variance = self.scatter.hs**2 @ self.scatter.probability
        period = variance @ self.scatter.period / variance.sum()
        if self.encounters.depth > GRAVITY * period**2 / (4 * np.pi):
            return []
        return [
            f"The water is {self.encounters.depth:g} m deep, and these seas' waves of about {period:.0f} s feel the "
            "bottom. The encounter frequency allows for that, but the spectra have their shape in deep water. Use a "
            "scatter diagram of that site or, for the open sea, transfer functions in deep water."
        ]

    def _of_frequencies(self) -> list[str]:
        omega, warnings = self.encounters.omega, []
        if len(omega) < LEAST_FREQUENCIES:
            warnings.append(f"{len(omega)} frequencies are too few for a spectrum. {self.more_frequencies}")
        variance = self.scatter.hs**2 @ self.scatter.probability
        missed = self.encounters.energy_outside.sum(axis=0) @ variance / variance.sum()
        if missed > NOTABLE:
            warnings.append(
                f"{missed:.0%} of the waves' energy lies outside the frequencies, {omega[0]:g} to {omega[-1]:g} rad/s, "
                f"and is left out. {self.wider_frequencies}"
            )
        return warnings

    def _of_coverage(self) -> list[str]:
        heading = self.encounters.heading
        if isinstance(self.keys.heading_shares, Mapping) or (gap := headings.gaps(heading).max()) <= WIDEST_GAP:
            return []
        if self.is_of_run:
            remedy = "List waves.headings from 0 to 360, or give a share for each in fatigue.heading_shares."
        else:
            remedy = "Give headings from 0 to 360, or a share for each with --heading-shares."
            if headings.gaps(np.concatenate([heading, -heading])).max() <= WIDEST_GAP:
                remedy += " On the centre plane, --symmetric mirrors them."
        return [
            f"The headings do not go evenly round the ship: they leave a gap of {gap:g}°, and all the time is spent "
            f"on those that there are. A hot spot feels waves from port and starboard differently. {remedy}"
        ]

    def _of_headings(self) -> list[str]:
        heading, exponent, warnings = self.encounters.heading, self.encounters.spreading, []
        if not isinstance(self.keys.heading_shares, Mapping) and np.ptp(headings.equal_weights(heading)):
            shares = self.shares_by("heading")
            least, most = (f"{shares[at]:.1%} at {heading[at]:g}°" for at in (shares.argmin(), shares.argmax()))
            warnings.append(
                f"The headings are unevenly spaced, so each is weighed by the sector that it stands for: from {least} "
                f"to {most}. For other weights, give a share for each heading with "
                f"{'fatigue.heading_shares' if self.is_of_run else '--heading-shares'}."
            )
        if exponent and (gap := headings.gaps(heading).max()) > headings.resolving_gap(exponent):
            warnings.append(
                f"Headings {gap:g}° apart cannot follow the spreading {self.keys.spreading}. "
                f"Give steps of at most {int(headings.resolving_gap(exponent))}°."
            )
        return warnings


def partial_shares(shares: Mapping[str, Sequence[float]]) -> list[str]:
    """A config's shares are divided by their sum. Those that look like fractions should add up even so."""
    return [
        f"The {name} add up to {sum(values):g}, and were divided by that. Check that none is missing."
        for name, values in shares.items()
        if values and max(values) < 1 and not adds_up(values)
    ]


def _heading_shares(keys: Seas, heading: Array) -> Array:
    if isinstance(keys.heading_shares, Mapping):
        shares = {round(each % 360, 3): share for each, share in keys.heading_shares.items()}
        return np.array([shares[round(each % 360, 3)] for each in heading.tolist()])
    return headings.sector_shares(heading) if keys.heading_shares == SECTORS else headings.equal_weights(heading)


def _speed_shares(keys: Seas, speed: Array, hs: Array) -> Array:
    """(speed, hs). A speed between two that there are is a mix of their times."""
    if not keys.speed_by_hs:
        return np.outer(keys.speed_shares or np.ones(len(speed)), np.ones(len(hs)))
    wanted = np.interp(hs, *np.transpose(sorted(keys.speed_by_hs.items())))
    return np.array([np.interp(wanted, np.sort(speed), row[speed.argsort()]) for row in np.eye(len(speed))])
