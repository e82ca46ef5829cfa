"""The seas of a report, and the lists that `hullfatigue seas` prints."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from hullfatigue.assess.service import Service
from hullfatigue.config.climate import APPROXIMATE, WaveClimate, wave_climate
from hullfatigue.fatigue.spectra import Spectrum
from hullfatigue.report.document import Document
from hullfatigue.report.route_figure import route_figure

RARE = 0.01  # of the time


def add_seas(document: Document, service: Service) -> None:
    climate, scatter = service.keys.scatter, service.scatter
    document.section("The seas")
    if climate.zones:
        title = f"On the map: {climate.name}"
        note = f"{APPROXIMATE} The coasts are Natural Earth's."
        document.figure("route.png", title, route_figure, dict(climate.zones), climate.route, note=note)
    if len(climate.zones) > 1:
        document.table("zones", "The time in each zone", zone_table(climate))
    hs, tz = np.meshgrid(scatter.hs, scatter.period, indexing="ij")
    cells = {"Hs, m": hs, "Tz, s": tz, "Probability": scatter.probability}
    document.csv("scatter", pd.DataFrame({title: values.ravel() for title, values in cells.items()}))
    note = f"tables/{document.prefix}scatter.csv has the probability of each sea state."
    table = sea_table([climate], service.keys.wave_spectrum).drop(columns="Nautic zones")
    document.table("seas", "The scatter diagram", table, note=note)


def zone_table(climate: WaveClimate) -> pd.DataFrame:
    table = sea_table(wave_climate(f"zone-{zone}") for zone in climate.zones).drop(columns="Nautic zones")
    table.insert(1, "Time, %", [100 * share for share in climate.zones.values()])
    return table


def sea_table(climates: Iterable[WaveClimate], spectrum: Spectrum | None = None) -> pd.DataFrame:
    """Damage goes about with the cube of the wave height, so its mean ranks the seas."""
    rows = []
    for climate in climates:
        scatter = climate.scatter(spectrum or Spectrum())
        by_height = scatter.probability.sum(axis=1)
        last_half_step = np.diff(scatter.hs, append=2 * scatter.hs[-1] - scatter.hs[-2:][0]) / 2
        rows.append({
            "Seas": climate.name,
            "Nautic zones": ", ".join(map(str, climate.zones)),
            "Mean Hs, m": by_height @ scatter.hs,
            "Hs exceeded 1 % of the time, m": np.interp(1 - RARE, np.cumsum(by_height), scatter.hs + last_half_step),
            "Mean Hs³, m³": by_height @ scatter.hs**3,
            "Mean Tz, s": scatter.probability.sum(axis=0) @ scatter.period,
        })  # fmt: skip
    return pd.DataFrame(rows)
