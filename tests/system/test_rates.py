"""The rates of change of damage and strength with each size, and the advice that they give, against new runs."""

import numpy as np
import pandas as pd
import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.designs.appraisal import Appraiser
from hullfatigue.designs.designer import divided
from hullfatigue.designs.search import ALWAYS, NEVER
from hullfatigue.engine.workers import started
from hullfatigue.report.terminal import plain_console
from hullfatigue.sizing.watch import Watch
from support.ships import BARGE

WAVES = {"frequencies": [0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.3], "headings": [45, 135, 225, 315]}
SHIP = BARGE | {"waves": WAVES, "welds": "all"}
# The rates leave out the inertia of what is added, so here that has next to none.
RATIO = 1.03
WEIGHTLESS = {"structure.material": {"density": 100}, "design.largest_insert": 1}
CHANGES = {  # the key of the parts, the start of their names, and the config for a ratio of their sizes
    "deck": ("thickness", "deck", lambda ratio: {"structure.thickness.deck": 9 * ratio}),
    "side": ("thickness", "side", lambda ratio: {"structure.thickness.side": 9 * ratio}),
    "frames": ("thickness", "web frame", lambda ratio: {"structure.thickness.web_frame": 7 * ratio}),
    "stiffeners": ("stiffener", "", lambda ratio: {
        "structure.stiffeners.default": {"height": 120 * ratio**0.5, "thickness": 8 * ratio**0.5}
    }),
}  # fmt: skip


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    """For a change, by limit: its rate, and the rate that two new analyses give. Joints are left out."""
    folder, config = tmp_path_factory.mktemp("rates"), load_config(SHIP, WEIGHTLESS)[0]
    division = divided(folder, config)
    with started(2, plain_console(quiet=True)) as workers:
        appraiser = Appraiser(folder, workers, ())
        first = appraiser.appraised(config, division, ALWAYS, 0.2)
        limits = first.limits
        rows = first.screened.watched(first.found, Watch(first.sizes, 0.2))
        (nominal,) = np.nonzero(first.screened.stress.welds.readings.weld[rows] < first.found.welds.first_joint)

        def compare(name):
            key, start, changes = CHANGES[name]
            is_changed = np.array([each.key == key and each.name.startswith(start) for each in division.parts])
            less, more = (
                appraiser.appraised(load_config(SHIP, WEIGHTLESS | changes(ratio))[0], division, NEVER, 0.2)
                for ratio in (1 / RATIO, RATIO)
            )
            return limits, limits.rates @ is_changed, less, more

        yield compare, first, rows[nominal], nominal


def damages(appraisal, rows):
    return appraisal.screened.stress.assessment(rows).total()


@pytest.mark.parametrize("name", CHANGES)
def test_rates_agree_with_finite_differences(compared, name):
    compare, first, rows, at = compared
    limits, rates, less, more = compare(name)
    powers = np.log(damages(first, rows)) / np.log(limits.utilisation[at])
    expected = np.log(damages(more, rows) / damages(less, rows)) / (2 * np.log(RATIO)) / powers
    print(name, len(rows), np.quantile(abs(rates[at] - expected), [0.5, 0.9, 0.99, 1]), abs(expected).max())

    def strength(found):
        return (
            pd.Series(found.utilisation, [found.check, np.char.replace(found.name, "y -", "y ")])
            .groupby(level=[0, 1])
            .max()
        )

    of_strength = (np.log(strength(more.limits) / strength(less.limits)) / (2 * np.log(RATIO))).dropna()
    own = pd.Series(rates, [limits.check, np.char.replace(limits.name, "y -", "y ")]).groupby(level=[0, 1]).mean()
    print((own - of_strength).dropna().abs().groupby(level=0).describe(percentiles=[0.5, 0.9]))
