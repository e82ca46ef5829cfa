"""From the user's structure to the lightest that passes: changes of shape, steps of sizing, and then connections."""

import gc
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.config.schema import Config
from hullfatigue.designs import connections, details, outcome, payload
from hullfatigue.designs.appraisal import Appraisal, Appraiser
from hullfatigue.designs.base import Data
from hullfatigue.designs.outcome import MARGIN
from hullfatigue.errors import InputError
from hullfatigue.meshes.errors import counted
from hullfatigue.report.terminal import figure
from hullfatigue.sizing.hindsight import Hindsight
from hullfatigue.sizing.joints import ALWAYS, NEVER, Renewal
from hullfatigue.sizing.mend import Mend
from hullfatigue.sizing.parts import THICKNESS, Division, Part
from hullfatigue.sizing.programme import Aim
from hullfatigue.sizing.step import Step
from hullfatigue.sizing.stock import Item
from hullfatigue.sizing.thicknesses import with_few_thicknesses, with_thicknesses
from hullfatigue.storage.design import MENDING, SIZING, Progress

ALL_IN_DRAFT = Renewal(0.0, is_draft=True)


class Plan(NamedTuple):
    aim: Aim
    renewal: Renewal  # of the sub-models, after the step


# The steps get shorter, and use drafts of the sub-models. The last keeps the profiles from shrinking, since
# another one moves the stress at its ends in ways that no rate shows.
PLANS = (
    Plan(Aim(move=0.5, target=MARGIN, penalty=0.01), NEVER),
    Plan(Aim(move=0.45, target=MARGIN, penalty=0.02), Renewal(0.7, is_draft=True)),
    Plan(Aim(move=0.35, target=MARGIN, penalty=0.03, friction=0.05), Renewal(0.9, is_draft=True)),
    Plan(Aim(move=0.25, target=MARGIN, penalty=0.05, friction=0.1), Renewal(0.9, is_draft=True)),
    Plan(Aim(move=0.2, target=MARGIN, penalty=0.1, friction=0.15, thins_profiles=False), Renewal(0.9)),
)
FEW_THICKNESSES_FROM = 3  # of those plans
# The plan before that is taken again while it changes the weight by a large share, or holds one back by its length.
FAR, HELD_BACK, MOST_REPEATS = 0.04, 0.1, 4
# Then only what fails is mended, and each mend pays more for a cure than the last.
# The first few solve only the joints that may fail. The others are solved once those pass, and in every mend after.
MEND_PENALTIES = tuple(0.4 * 1.5**each for each in range(12))
ESTIMATED_MENDS, WHAT_MAY_FAIL = 4, Renewal(1.0)


@dataclass
class Search:
    base: Data
    config_of: Callable[[Data], Config]
    division_of: Callable[[Config], Division]
    appraiser: Appraiser
    progress: Progress
    save: Callable[[], object]
    say: Callable[[str], object]
    _current: Appraisal | None = None
    _hindsight: Hindsight = field(default_factory=Hindsight)
    _clock: float = field(default_factory=time.perf_counter)

    def designed(self) -> Data:
        """The data of design.yaml. What was found is left in `progress`."""
        progress = self.progress
        if progress.details is None:
            self._start()
        shaped = details.with_details(self.base, [each for each in progress.details or () if each["kept"]])
        division = self.division_of(self.config_of(shaped))
        if progress.outcome is None:
            self._size(shaped, division)
        assert progress.outcome
        return connections.with_zones(self._sized(shaped, division), progress.outcome["connections"])

    def _start(self) -> None:
        """Each change of shape is kept if it relieves its own welds. They lie apart, so all are tried at once."""
        progress, config = self.progress, self.config_of(self.base)
        self._current = first = self.appraiser.appraised(
            config, self.division_of(config), ALL_IN_DRAFT, self._next_move
        )
        progress.steps, progress.start = [], outcome.ship_facts(first)
        self._note("as given")
        before, tried = (
            details.Sites.of(first),
            [each for each in details.worth_trying(first) if self._is_possible(each)],
        )
        del first
        rows: list[dict[str, Any]] = [
            {"name": each.name, "values": each.values, "plating": each.plating} for each in tried
        ]
        if tried:
            self._appraise(details.with_details(self.base, rows), None, ALL_IN_DRAFT)
            self._note("changes of shape")
        for row, detail in zip(rows, tried, strict=True):
            old, new = detail.worst(before), detail.worst(details.Sites.of(self._appraisal))
            row |= {"before": old, "after": new, "kept": new < details.WORTH_KEEPING * old}
        for each in details.tallied(rows):
            self.say(details.in_words(each))
        if not all(each["kept"] for each in rows):
            self._current = None
        progress.details = rows
        self.save()

    def _size(self, shaped: Data, division: Division) -> None:
        progress, ladder = self.progress, connections.better_connections(self.config_of(shaped))
        best = [connections.everywhere(ladder[-1])] * (len(ladder) > 1)

        def data(zones: Sequence[Any] = best) -> Data:
            return connections.with_zones(self._sized(shaped, division) if progress.sizes else shaped, zones)

        if self._current:
            self._current = self._current.with_welds_of(self.config_of(data()))
        else:
            self._appraise(data(), division, ALL_IN_DRAFT if progress.taken < FEW_THICKNESSES_FROM else ALWAYS)
        while progress.taken < len(PLANS):
            renewal = self._take_step(division.parts)
            self._appraise(data(), division, renewal)
            self._note(f"{SIZING} {progress.numbered_steps + 1}")
        self._mend(data, division)
        zones = connections.cheapest_zones(self._appraisal, ladder, lambda zones: self.config_of(data(zones)))
        progress.outcome = {
            "connections": zones,
            **outcome.findings(self._appraisal, self._stocked(division.parts), self._items(division)),
        }
        self._current = None
        self.save()

    def _mend(self, data: Callable[[], Data], division: Division) -> None:
        """Until all limits are met, or no cure is worth the last penalty. It ends with every joint solved."""
        progress = self.progress
        while (mends := progress.taken - len(PLANS)) < len(MEND_PENALTIES):
            is_met = outcome.is_met(self._appraisal)
            if self._appraisal.joints.estimated and (is_met or mends >= ESTIMATED_MENDS):
                self._solve_every_joint(data(), division)
            elif is_met:
                break
            elif self._has_mended(division.parts, MEND_PENALTIES[mends]):
                self._appraise(data(), division, WHAT_MAY_FAIL if mends < ESTIMATED_MENDS else ALWAYS)
                self._note(f"{MENDING} {progress.numbered_steps + 1}")

    def _take_step(self, parts: Sequence[Part]) -> Renewal:
        """By the next plan, whose renewal it returns."""
        progress, plan, now = self.progress, PLANS[self.progress.taken], self._appraisal.sizes
        step = self._step(plan.aim, parts)
        progress.sizes = [each.size for each in step.items()]
        self._make_room()
        moved = abs(self._added_mass) / now.masses.sum()
        may_repeat = progress.taken == FEW_THICKNESSES_FROM - 1 and progress.repeats < MOST_REPEATS
        if may_repeat and (moved > FAR or step.held_back > HELD_BACK):
            progress.repeats += 1
        else:
            progress.taken += 1
        return plan.renewal

    def _has_mended(self, parts: Sequence[Part], penalty: float) -> bool:
        """It changes nothing if no cure is worth that penalty."""
        now, progress = self._appraisal, self.progress
        keys, logs, masses = now.config.design, np.log(progress.sizes), now.sizes.masses
        limits = self._hindsight.corrected(now.limits, logs)
        mend = Mend(parts, logs, masses, limits, keys.largest_insert, keys.most_thicknesses, penalty, progress.restored)
        sizes, before = [each.size for each in mend.items()], progress.sizes
        progress.note_mend(sizes)
        progress.sizes, progress.taken = sizes, progress.taken + 1
        self._make_room()
        in_use = {size for part, size in zip(parts, sizes, strict=True) if part.key == THICKNESS}
        progress.thicknesses = sorted({*progress.thicknesses, *in_use})
        return sizes != before

    @property
    def _added_mass(self) -> float:
        """kg, from the ship that was last appraised to the sizes that have been chosen since."""
        now = self._appraisal.sizes
        return float(now.masses @ np.expm1(np.log(self.progress.sizes) - now.logs))

    def _make_room(self) -> None:
        now, progress = self._appraisal, self.progress
        added_t = now.facts["model"]["structure_t"] + self._added_mass / 1000 - progress.start["structure_t"]
        for each in payload.widen_payloads(progress, now.config, added_t):
            self.say(payload.widening_note(now.config, each))

    def _solve_every_joint(self, data: Data, division: Division) -> None:
        self.progress.taken = max(self.progress.taken, len(PLANS) + ESTIMATED_MENDS)
        self._appraise(data, division, ALWAYS)
        self._note("every joint")

    def _step(self, aim: Aim, parts: Sequence[Part]) -> Step:
        now, progress = self._appraisal, self.progress
        step = Step(
            self._stocked(parts), now.sizes.logs, now.sizes.masses, now.limits, now.config.design.largest_insert, aim
        )
        if progress.taken < FEW_THICKNESSES_FROM or progress.thicknesses:
            return step
        fewer = with_few_thicknesses(step, now.config.design.most_thicknesses, now.config.design.largest_step)
        progress.thicknesses = sorted(
            {item.size for each in fewer if each.key == THICKNESS for item in each.stock.items}
        )
        return replace(step, parts=fewer)

    def _stocked(self, parts: Sequence[Part]) -> Sequence[Part]:
        return with_thicknesses(parts, np.array(self.progress.thicknesses)) if self.progress.thicknesses else parts

    def _sized(self, shaped: Data, division: Division) -> Data:
        return payload.with_all_as_payload(division.sized(shaped, self._items(division)), self.progress.all_payload)

    def _items(self, division: Division) -> list[Item]:
        return [part.stock.nearest(log) for part, log in zip(division.parts, np.log(self.progress.sizes), strict=True)]

    def _is_possible(self, detail: details.Detail) -> bool:
        try:
            if detail.values:
                outcome.check_builds(self.config_of(details.with_details(self.base, [detail._asdict()])))
        except InputError as error:
            self.say(f"not possible: {detail.name}. {error.cause}")
            return False
        return True

    @property
    def _next_move(self) -> float | None:
        return PLANS[self.progress.taken].aim.move if self.progress.taken < len(PLANS) else None

    @property
    def _appraisal(self) -> Appraisal:
        assert self._current
        return self._current

    def _appraise(self, data: Data, division: Division | None, renewal: Renewal) -> None:
        config, self._current = self.config_of(data), None
        gc.collect()  # its memory is needed
        self._current = self.appraiser.appraised(config, division or self.division_of(config), renewal, self._next_move)

    def _note(self, name: str) -> None:
        started, self._clock = self._clock, time.perf_counter()
        row = {"step": name, **outcome.step_facts(self._appraisal), "seconds": round(self._clock - started, 1)}
        self.progress.steps.append(row)
        self.save()
        estimated = " (some estimated)" * bool(row["joints_estimated"])
        self.say(
            f"{name:<17}{row['structure_t']:9.1f} t; {counted(row['failing'], 'failing weld')}{estimated}; "
            f"worst damage {figure(row['worst_damage'])}; {counted(row['sub_models'], 'sub-model')}, "
            f"{row['seconds']:.0f} s"
        )
