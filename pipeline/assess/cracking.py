"""How likely each weld is to crack, how many cracks to expect, and where to look first."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from hullfatigue.config.fatigue import Cracking
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.cracking import DamageRates
from hullfatigue.storage.datasets import variable

TIMES = 10  # within the design life
STRESS_QUANTILES = (0.1, 0.5, 0.9)
FIRST_PLACES = 10  # in the summary


def cracking_table(names: Array, rates: DamageRates, keys: Cracking, design_life: float) -> xr.Dataset:
    """`cracks_if_stress` is the expected number if one error of stress, at that quantile, is common to all welds."""
    uncertainty, years = keys.uncertainty, design_life * np.arange(1, TIMES + 1) / TIMES
    probability = np.column_stack([uncertainty.probability(rates, each) for each in years])
    scores = ndtri(STRESS_QUANTILES)
    if_stress = np.column_stack([uncertainty.given_stress(rates, each, scores).sum(axis=1) for each in years])
    first_inspection = uncertainty.years_until(rates, keys.inspect_at, design_life)
    return xr.Dataset(
        {
            "probability": variable("weld year", probability, "1"),
            "inspect_by_years": variable("weld", first_inspection, "year"),
            "expected_cracks": variable("year", probability.sum(axis=0), "1"),
            "cracks_if_stress": variable("quantile year", if_stress, "1"),
        },
        {"weld": names, "year": variable("year", years, "year"), "quantile": list(STRESS_QUANTILES)},
    )


def cracking_frame(table: xr.Dataset) -> pd.DataFrame:
    """As in cracking.csv."""
    columns = {f"probability_{year:.4g}_years": table.probability.sel(year=year).values for year in table.year.values}
    years = table.inspect_by_years.where(np.isfinite(table.inspect_by_years)).values
    frame = pd.DataFrame({"name": table.weld.values, "inspect_by_years": years} | columns)
    return frame.round({"inspect_by_years": 3} | dict.fromkeys(columns, 6))


def inspection_plan(table: xr.Dataset, welds: pd.DataFrame | None) -> pd.DataFrame:
    """The places to inspect within the design life, the first first. `welds` is the table of welds.csv.

    A place is the welds of one zone at one frame, on both sides. Without that table, it is a hot spot.
    """
    each = pd.DataFrame({
        "first_weld": table.weld.values,
        "inspect_by_years": table.inspect_by_years.values,
        "expected_cracks": table.probability.values[:, -1],
    }).sort_values(["inspect_by_years", "expected_cracks"], ascending=[True, False])  # fmt: skip
    each["welds_to_inspect"] = np.isfinite(each.inspect_by_years).astype(int)
    if welds is not None:
        each = each.join(welds.set_index("name")[["frame", "zone", "kind", "x_m", "y_m", "z_m"]], on="first_weld")
        each["frame"] = each.frame.str.partition("+")[0]
        at_frame = each.groupby(["frame", "zone"], sort=False)
        sums = at_frame[["expected_cracks", "welds_to_inspect"]].transform("sum")
        each = each.assign(**sums).loc[at_frame.head(1).index]
    return each[each.welds_to_inspect > 0].reset_index(drop=True)


def cracking_facts(table: xr.Dataset, plan: pd.DataFrame) -> dict[str, Any]:
    return {
        "years": table.year.values.tolist(),
        "expected_cracks": table.expected_cracks.values.tolist(),
        "expected_cracks_at_computed_stress": table.cracks_if_stress.sel(quantile=0.5).values.tolist(),
        "places_to_inspect": len(plan),
        "inspect_first": plan[:FIRST_PLACES].to_dict("records"),
    }
