"""The rates of the failing welds of a ship as given, with its own weight and with its joints meshed anew."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from speed.measuring import Figure

from hullfatigue.config.reader import load_config, value_at
from hullfatigue.designs.appraisal import Appraisal, Appraiser
from hullfatigue.designs.base import prepared
from hullfatigue.designs.designer import divided
from hullfatigue.engine.workers import started
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.finding import FIRST_JOINT, Kind
from hullfatigue.report.terminal import plain_console
from hullfatigue.sizing.fatigue_limits import by_curve
from hullfatigue.sizing.joints import ALWAYS, Renewal
from hullfatigue.sizing.parts import THICKNESS

ZONES, RATIO = ("deck", "side", "web_frame"), 1.1
LEAST_DAMAGE, RENEWAL = 3.0, Renewal(due=1.0)  # so each joint that is compared is solved again


def against_new_analyses(config: Path, folder: Path) -> Iterator[Figure]:
    checked, source = load_config(config)
    data = prepared(checked, source.data)[0]
    base, errors = load_config(data)[0], []
    division = divided(folder, base)
    with started(None, plain_console(quiet=True)) as workers:
        appraiser = Appraiser(folder / "rates", workers, ())
        first = appraiser.appraised(base, division, ALWAYS, None)
        for zone in ZONES:
            key, name = f"structure.thickness.{zone}", zone.replace("_", " ")
            is_in_zone = [
                each.key == THICKNESS and each.name.removeprefix("insert in ").split(",")[0] == name
                for each in division.parts
            ]
            logs = {}
            for ratio in (1 / RATIO, RATIO):
                changed = load_config(data, {key: ratio * value_at(data, *key.split("."))})[0]
                found = _damages(appraiser.appraised(changed, division, RENEWAL, None))
                predicted = _predicted(first, np.log(ratio) * np.array(is_in_zone))
                logs[ratio] = np.log(pd.DataFrame({"predicted": predicted, "found": found[predicted.index]}))
            errors.append(_errors(logs[1 / RATIO], logs[RATIO]))
    kinds = pd.Series(first.screened.stress.welds.named.kind, first.screened.stress.welds.named.name)
    table = pd.concat(errors)
    for kind, own in table.groupby(lambda name: str(Kind(kinds[name])) if kinds[name] >= FIRST_JOINT else "nominal"):
        for column, most in (("gradient", 0.02), ("life", 0.1)):
            basis = "median {:.3f}, and nine in ten within {:.3f}".format(*own[column].quantile([0.5, 0.9]))
            yield Figure(
                f"The worst error in the {column} of {len(own) // len(ZONES)} of kind {kind}",
                own[column].max(),
                basis,
                most=most,
            )


def _damages(appraisal: Appraisal) -> pd.Series:
    return pd.Series(appraisal.screened.by_weld, appraisal.screened.stress.welds.named.name)


def _predicted(first: Appraisal, steps: Array) -> pd.Series:
    """By weld, for steps in the logarithm of each part's size. The readings that are watched lead the limits."""
    screened = first.screened
    rows = screened.watched(first.found, first.watch)
    factors, damage = np.exp(first.limits.rates @ steps)[: len(rows)], np.zeros(len(rows))
    for alike in by_curve(screened.stress, rows):
        at, assessment = np.searchsorted(rows, alike), screened.stress.assessment(alike)
        damage[at] = replace(assessment, stress=assessment.stress * factors[at].reshape(-1, 1, 1, 1, 1)).total()
    names = first.limits.name[: len(rows)]
    as_watched, whole = pd.Series(screened.damage[rows]).groupby(names).max(), _damages(first)
    is_compared = (as_watched > LEAST_DAMAGE) & (as_watched == whole[as_watched.index])
    return pd.Series(damage).groupby(names).max()[is_compared]


def _errors(less: pd.DataFrame, more: pd.DataFrame) -> pd.DataFrame:
    """From the logarithms of the damages. That of a central difference is over the largest of any weld."""
    differences = more - less
    gradient = (differences.predicted - differences.found).abs() / differences.found.abs().max()
    lives = (np.expm1(each.found - each.predicted).abs() for each in (less, more))
    return pd.DataFrame({"gradient": gradient, "life": np.maximum(*lives)})
