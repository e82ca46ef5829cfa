"""What to change, in a run's report and on the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from hullfatigue.report.document import Document
from hullfatigue.report.terminal import driving_loads, figure, weld_group

NOTE = (
    "Each change is for the worst weld of its group; other welds may gain less, or lose. Its life is predicted from "
    "rates of change, and at a joint from a new sub-model. Add its lines to the config, after any that are there, and "
    "run again. `hullfatigue design` searches for the lightest structure in which they all pass."
)


def add_advice(document: Document, groups: Sequence[Mapping[str, Any]]) -> None:
    if not groups:
        return
    document.section("What to change")
    document.text(NOTE)
    rows = []
    for group in groups:
        title = f"{weld_group(group)}. The worst, ‘{group['weld']}’, lasts {figure(group['life_years'])} years."
        changes = [
            each | {"life": figure(each["life_years"]), "kg": figure(1000 * each["added_t"])}
            for each in group["changes"]
        ]
        document.add("advice", title=title, loads=driving_loads(group), changes=changes)
        of_group = {key: group[key] for key in ("kind", "zone", "failing", "weld")} | {
            "life_years_now": group["life_years"]
        }
        rows += [of_group | group["loads"] | each for each in group["changes"] or [{}]]
    document.csv("advice", pd.DataFrame(rows))
