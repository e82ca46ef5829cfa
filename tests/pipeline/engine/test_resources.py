"""The estimates of memory, against the peaks that docs/performance.md gives."""

import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.designs.base import prepared
from hullfatigue.designs.designer import MEMORY_FACTOR
from hullfatigue.engine.processes import GB
from hullfatigue.engine.resources import Size
from hullfatigue.ships.any_ship import checked_hull
from support.ships import ROOT


@pytest.mark.parametrize(
    ("ship", "factor", "measured_gb"),
    [("trimaran_75m", 1, 4.3), ("trimaran_75m", MEMORY_FACTOR, 7.1), ("ferry_100m", MEMORY_FACTOR, 20)],
)
def test_the_memory_of_a_run_with_every_weld_and_of_a_design_is_foreseen(ship, factor, measured_gb):
    config, source = load_config(ROOT / "configs" / f"{ship}.yaml")
    config = load_config(prepared(config, source.data)[0])[0]
    assert factor * Size.of(config, checked_hull(config)).memory(2) / GB == pytest.approx(measured_gb, rel=0.2)
