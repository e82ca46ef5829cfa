"""A study that designs each variant, so that they are compared at equal life."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from hullfatigue.designs.base import changed
from hullfatigue.designs.designer import RUN, design_in
from hullfatigue.engine.cache import store_product
from hullfatigue.engine.folder import claimed
from hullfatigue.engine.workers import Workers
from hullfatigue.errors import InputError
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.stages.base import Product
from hullfatigue.storage.record import Check, Notes
from hullfatigue.studies.displacement import at_displacements
from hullfatigue.studies.measures import measured
from hullfatigue.studies.remote import RESULT
from hullfatigue.studies.variants import Variant

NOT_PASSED = "No structure within the bounds was found to pass, so its weight is too low. See its design.html."


def designed(variants: Sequence[Variant], folder: Path, workers: Workers) -> Iterator[tuple[Variant, str]]:
    """One after another, each with all the workers; and with the reason if it failed."""
    for variant in variants:
        workers.console.print(f"Designing {variant.name}")
        try:
            with claimed(folder / variant.name, workers.console), claimed(folder / variant.name / RUN, workers.console):
                _design(variant, folder / variant.name, workers)
        except InputError as error:
            yield variant, str(error)
        except (ArithmeticError, RuntimeError) as error:  # the rest go on
            yield variant, f"{type(error).__name__}: {error}"
        else:
            yield variant, ""


def _design(variant: Variant, folder: Path, workers: Workers) -> None:
    assert variant.config and variant.designed_from
    held = at_displacements(variant.config, checked_hull(variant.config), variant.displacements).loading_conditions
    draughts = {f"loading_conditions.{at}.draught": each.draught for at, each in enumerate(held) if each.draught}
    summary, runner = design_in(
        folder, changed(variant.designed_from.data, draughts), variant.designed_from.folder, workers
    )
    check = Check(value=float(not summary["passes"]), limit=0, description="Whether its design falls short")
    verdict = Notes(checks={"design": check}, warnings=[NOT_PASSED] * (not summary["passes"]))
    store_product(folder / RESULT, measured(runner.config, runner.job()) | Product(notes=verdict), variant.recipe)
