"""Three whole runs, too slow for the main suite."""

import re

import pytest


def test_a_coarse_list_is_told_what_its_midpoints_would_change_and_automatic_frequencies_are_not(rerun):
    def run(frequencies):
        return rerun({"waves.headings": [120], "waves.frequencies": frequencies}, until="fatigue", workers=1)

    coarse, halved = (run({"from": 0.3, "to": 2.75, "step": step}) for step in (0.35, 0.175))
    (warning,) = (each for each in coarse.summary["warnings"] if "with their midpoints" in each)
    stated, name = re.search(r"changes by (.*?)% at '(.*?)'", warning).groups()
    change = (halved.fatigue.damage / coarse.fatigue.damage - 1).sel(hot_spot=name).item()
    assert float(stated) / 100 == pytest.approx(change, abs=0.01)

    automatic = run(None)
    assert automatic.transfer.sizes["omega"] > 80
    assert not any("too coarse" in warning for warning in automatic.summary["warnings"])
    assert automatic.fatigue.damage.values == pytest.approx(halved.fatigue.damage.values, rel=0.15)
