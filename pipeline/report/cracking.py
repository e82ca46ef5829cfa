"""The part of a report on how sure the lives are."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.assess.cracking import inspection_plan
from hullfatigue.config.fatigue import Cracking
from hullfatigue.report.document import Document
from hullfatigue.report.drawing import BLUE, INK, grid, legend
from hullfatigue.report.terminal import cracks

MOST_PLACES = 15
MOST_CURVES = 5
TITLES = {
    "frame": "Frame",
    "zone": "Zone",
    "x_m": "x, m",
    "first_weld": "First weld",
    "inspect_by_years": "Inspect by year",
    "welds_to_inspect": "Welds due",
    "expected_cracks": "Cracks expected",
}


def cracks_sentence(table: xr.Dataset, is_every_weld: bool) -> str:
    expected, as_computed = table.expected_cracks[-1].item(), table.cracks_if_stress.sel(quantile=0.5)[-1].item()
    return (
        f"Welds scatter, so the expected number of cracks {'in the ship' if is_every_weld else 'at the hot spots'} "
        f"in that time is {cracks(as_computed)} if the stresses are right, and {cracks(expected)} with their "
        "uncertainty."
    )


def add_cracking(document: Document, table: xr.Dataset, welds: pd.DataFrame | None, keys: Cracking) -> None:
    plan, life = inspection_plan(table, welds), float(table.year[-1])
    low, _, high = map(cracks, table.cracks_if_stress.values[:, -1])
    document.section("How sure the lives are")
    document.text(
        "A life is that on the design curve, which 2.3 % of welds fail to reach even if their stress is known. Here "
        f"log N has a standard deviation of {keys.log_n_deviation:g}, about a mean two of them above that curve. The "
        f"stress is lognormal about its computed value, with a coefficient of variation of {keys.stress_cov:g}. "
        f"The expected number of cracks in {life:g} years is then {cracks(float(table.expected_cracks[-1]))}. If one "
        f"error of stress is common to all welds, the number is {low} if that is at its 10 % quantile, and "
        f"{high} at its 90 % quantile."
    )
    names = plan.first_weld[:MOST_CURVES].tolist() or [table.weld.values[table.probability.values[:, -1].argmax()]]
    note = "A crack is what ends a fatigue test. No inspection or repair is allowed for, nor any load that is left out."
    document.figure(
        "cracking.svg", "Cracks against time", cracking_figure, table.sel(weld=names), keys.inspect_at, note=note
    )
    due = f"its probability of a crack reaches {100 * keys.inspect_at:g} %"
    if not len(plan):
        document.text(f"A weld is due for inspection when {due}. None does so within {life:g} years.")
        return
    shown = plan[:MOST_PLACES].filter(list(TITLES)).rename(columns=TITLES)
    if welds is None:
        shown = shown.drop(columns="Welds due").rename(columns={"First weld": "Hot spot"})
    else:
        shown["Zone"] = shown.Zone.str.replace("_", " ")
    note = (
        f"A weld is due when {due}. Welds due and cracks are those within {life:g} years. inspection.csv has all "
        f"{len(plan):,} places, and cracking.csv each weld's probability against time."
    )
    document.table("inspection", "Where and when to inspect first", shown, note=note)


def cracking_figure(table: xr.Dataset, inspect_at: float) -> Figure:
    """`table` has only the welds that are drawn."""
    sheet, (welds, ship) = grid(2, 2, 3.2)
    years = np.r_[0, table.year]
    lines = [welds.plot(years, 100 * np.r_[0, each], marker=".")[0] for each in table.probability.values]
    due = welds.axhline(100 * inspect_at, color=INK, linestyle=":")
    welds.set(title="The first welds to inspect", ylabel="Probability of a crack, %")
    ship.plot(years, np.r_[0, table.expected_cracks], color=BLUE, marker=".")
    band = ship.fill_between(
        years, *np.pad(table.cracks_if_stress.values[[0, -1]], ((0, 0), (1, 0))), color=BLUE, alpha=0.15, linewidth=0
    )
    ship.set(title="All that were assessed", ylabel="Expected cracks")
    for axis in (welds, ship):
        axis.set(xlabel="Years", xlim=(0, years[-1]), ylim=(0, None))
        axis.grid()
    legend(sheet, [*lines, due, band], [*table.weld.values, "due for inspection", "stress from low to high"])
    return sheet
