"""Screening as a run within a run: on the coarse mesh, in a folder of its own, before any hot spot is refined."""

from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.cache.record import Record
from hullfatigue.config.hull import LENGTH_UNITS, HullDeck
from hullfatigue.config.schema import Config
from hullfatigue.config.structure import HotSpot
from hullfatigue.runner import SCREENING, Runner
from hullfatigue.ships.from_deck import read_deck_ship
from hullfatigue.workers import Workers

SCREENING_FOLDER = "screening"


def screen(config: Config, folder: Path, workers: Workers) -> tuple[Record, dict[str, Any]]:
    """Its record, and its line of the summary's `stages`."""
    coarse = {
        "hot_spots": (),
        "springing": None,
        "fatigue": config.fatigue.model_copy(update={"intermittent_wetting": False}),
    }
    runner = Runner(config.model_copy(update=coarse), folder / SCREENING_FOLDER, workers, SCREENING, (folder,))
    workers.console.print(f"On the coarse mesh, in {runner.folder}:")
    runner.run(list(SCREENING))
    workers.console.print("On the run's own mesh:")
    seconds = round(sum(each["seconds"] for each in runner.log.values()), 3)
    return runner.records["screening"], runner.log["screening"] | {"seconds": seconds}


def with_automatic_hot_spots(config: Config, record: Record) -> Config:
    """With the joints that screening found, as the user would give them."""
    spots = []
    for name, joint in zip(config.automatic_names, record.notes.facts["screening"]["joints"], strict=False):
        point, direction, normal = (np.array(joint[key]) for key in ("point", "direction", "normal"))
        if isinstance(config.hull, HullDeck):
            ship = read_deck_ship(config.hull)
            point, direction, normal = (
                np.array([point / LENGTH_UNITS[config.hull.units], direction, normal]) @ ship.rotation
            )
            point += ship.origin
        spots.append(HotSpot(name=name, point=point.tolist(), direction=direction.tolist(), normal=normal.tolist()))
    return config.model_copy(update={"hot_spots": (*config.hot_spots, *spots)})
