"""Screening as a run within a run: on the coarse mesh, in a folder of its own, before any hot spot is refined."""

import numpy as np

from hullfatigue.config.hot_spots import HotSpot
from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.schema import Config
from hullfatigue.engine.runner import SCREENING, SCREENING_FOLDER, Runner
from hullfatigue.readers.units import LENGTH_UNITS
from hullfatigue.ships.from_deck import read_deck_ship
from hullfatigue.stages.base import Built
from hullfatigue.storage.record import Record


def screening_runner(run: Runner) -> Runner:
    coarse = {
        "hot_spots": (),
        "springing": None,
        "welds": None,
        "fatigue": run.config.fatigue.model_copy(update={"intermittent_wetting": False}),
    }
    sources = (run.folder, *run.cache_sources, *(folder / SCREENING_FOLDER for folder in run.cache_sources))
    config = run.config.model_copy(update=coarse)
    return Runner(
        config, run.folder / SCREENING_FOLDER, run.workers, SCREENING, Built(run.built.hull), sources, run.prepare
    )


def adopt_screening(run: Runner, coarse: Runner) -> None:
    """Hand a run the screening's record, its line of the summary's `stages`, and the hot spots that it found."""
    seconds = round(sum(each["seconds"] for each in coarse.log.values()), 3)
    run.records["screening"] = coarse.records["screening"]
    run.log["screening"] = coarse.log["screening"] | {"seconds": seconds}
    run.config = _with_automatic_hot_spots(run.config, coarse.records["screening"])


def _with_automatic_hot_spots(config: Config, record: Record) -> Config:
    """With the joints that screening found, as the user would give them."""
    spots = []
    for name, joint in zip(config.automatic_names, record.notes.facts["screening"]["joints"], strict=False):
        point, direction, normal = (np.array(joint[key]) for key in ("point", "direction", "normal"))
        if isinstance(config.hull, HullDeck):
            ship = read_deck_ship(config.hull)
            in_deck_units = np.array([point / LENGTH_UNITS[config.hull.units], direction, normal])
            point, direction, normal = in_deck_units @ ship.rotation
            point += ship.origin
        spots.append(
            HotSpot(
                name=name, point=point.tolist(), direction=direction.tolist(), normal=normal.tolist(), sub_model=True
            )
        )
    return config.model_copy(update={"hot_spots": (*config.hot_spots, *spots)})
