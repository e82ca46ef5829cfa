"""One structure through the ordinary stages, as far as its limits and their rates."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.seakeeping import service_of
from hullfatigue.assess.service import Service
from hullfatigue.config.schema import Config
from hullfatigue.engine.runner import Runner, stages_for
from hullfatigue.engine.unfinished import SUB_MODELS, Unfinished
from hullfatigue.engine.workers import Workers
from hullfatigue.loads.weld_stress import ShipWelds
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import AnyShip, checked_hull
from hullfatigue.ships.running import Attitudes
from hullfatigue.sizing.fatigue_limits import Screened, weld_demands
from hullfatigue.sizing.joints import Joints, Renewal, SubModels
from hullfatigue.sizing.limits import Demands, Limits, Linearised
from hullfatigue.sizing.parts import Division, Sizes
from hullfatigue.sizing.redistribution import Known, Redistribution
from hullfatigue.sizing.rule_limits import step_limits
from hullfatigue.sizing.shapes import LoadShapes
from hullfatigue.sizing.strength_limits import Strength
from hullfatigue.sizing.watch import NEAR, Watch
from hullfatigue.stages import fatigue, structure, welds
from hullfatigue.stages.base import Built
from hullfatigue.storage.summary import merged_notes

UNRATED = 0.8  # of the least utilisation that is watched: a joint's reading below it needs no rates


@dataclass(frozen=True, eq=False)
class Appraisal:
    config: Config
    hull: AnyShip
    facts: Mapping[str, Any]  # as in summary.json
    division: Division
    sizes: Sizes
    model: Linearised
    joints: Joints
    screened: Screened
    workers: Workers
    watch: Watch
    redistribution: Redistribution

    @property
    def found(self) -> FoundWelds:
        return self.model.found

    def with_welds_of(self, config: Config) -> "Appraisal":
        """For a config that differs only in its connections."""
        old = self.screened.stress
        stress = fatigue.assessed_stress(fatigue.settings(config), old.service, old.welds, old.by_loading)
        screened = Screened.of(stress, self.model.shapes, self.screened.design_factor, self.workers.in_threads)
        return replace(self, config=config, screened=screened)

    @cached_property
    def limits(self) -> Limits:
        """Those that the next step could take past their limit."""
        keys, model, sizes, screened = self.config.design, self.model, self.sizes, self.screened
        watched = screened.watched(self.found, self.watch)
        strength = Strength(
            model, self.division.yield_strengths(model.found.material), keys.permitted_stress, keys.probability
        )
        demands = [
            weld_demands(model, screened.stress, watched, self.joints.by_weld, screened.design_factor),
            *strength.demands(self.watch),
        ]
        return Limits.joined([
            *map(self._with_rates, demands),
            self.division.rule_limits(self.config, self.hull, sizes),
            step_limits(self.found.welds.plating, sizes, keys.largest_step, keys.largest_insert),
        ])  # fmt: skip

    def _with_rates(self, demands: Demands) -> Limits:
        solved = partial(self.model.redistribution, demands, self.sizes.sums, self.workers.in_threads)
        redistribution = self.redistribution.of(demands, self.model.displacement_shares(demands), solved)
        rates, is_exact = csr_array(demands.own @ self.sizes.sums + redistribution), np.zeros(len(demands.check), bool)
        return Limits(demands.check, demands.name, demands.utilisation, rates, is_exact)


@dataclass
class Appraiser:
    """It keeps all that the next structure can use: the flow, the running attitudes, sub-models and rates."""

    folder: Path
    workers: Workers
    cache_sources: tuple[Path, ...]
    _attitudes: dict[Any, Attitudes] = field(default_factory=dict)
    _service: Service | None = None
    _length_at_limit: float = 0.0
    _division: Division | None = None
    _redistribution: Known = field(default_factory=dict)

    @cached_property
    def _sub_models(self) -> SubModels:
        return SubModels(Unfinished(self.folder / SUB_MODELS), self.workers.spread)

    def appraised(self, config: Config, division: Division, renewal: Renewal, move: float | None) -> Appraisal:
        """`move` is that of the next step, as in Watch."""
        hull = checked_hull(config)
        runner = self._through_stages(config, hull)
        job, service = runner.job(), self._service
        assert service and config.welds
        found, loads = welds.found_welds(job), welds.ship_loads(welds.settings(config), job)
        if _is_symmetric(config, service):
            found = replace(found, welds=found.welds.port_half())
        solved = loads.solved()
        shapes = LoadShapes.of(solved, service)
        solved = shapes.shared_with(solved)
        sizes = Sizes(division.parts, division.owners(found.welds.mesh), found.welds.mesh, found.material)

        limit, watch = self._length_at_limit, Watch(sizes, move)
        joints = self._sub_models.joints(found, shapes, sizes.growth, renewal, limit, UNRATED * watch.floor * limit)
        ship = ShipWelds(found.nominal, joints.placed)
        stresses = loads.by_loading(loads.stresses(ship, solved))
        stress = fatigue.assessed_stress(fatigue.settings(config), service, found.listed(ship, joints.faults), stresses)
        screened = Screened.of(stress, shapes, config.fatigue.design_fatigue_factor, self.workers.in_threads)
        self._length_at_limit = screened.length_at_limit

        model = Linearised(found, structure.factorised_model(job).solver, shapes, sizes.growth)
        facts = merged_notes(runner.records.values()).facts
        if division is not self._division:
            self._division, self._redistribution = division, {}
        earlier = Redistribution(sizes, self._redistribution, 1.0 if move is None else NEAR)  # a mend changes little
        return Appraisal(config, hull, facts, division, sizes, model, joints, screened, self.workers, watch, earlier)

    def _through_stages(self, config: Config, hull: AnyShip) -> Runner:
        """A hot spot with a sub-model leaves the mesh as it is, so it waits for the last run."""
        in_mesh = tuple(each for each in config.hot_spots if not each.sub_model)
        config = config.model_copy(update={"hot_spots": in_mesh})
        quiet, built = (
            replace(self.workers, console=plain_console(quiet=True)),
            Built(lambda: hull, attitudes=self._attitudes),
        )
        runner = Runner(config, self.folder, quiet, stages_for(config), built, self.cache_sources)
        runner.run(["mesh", "hydro", "structure"])
        if self._service is None or runner.log["hydro"]["status"] == "ran":
            runner.run(["response"])
            self._service = service_of(config, runner.job().upstream.open("response/transfer")).without_unused_heights()
        return runner


def _is_symmetric(config: Config, service: Service) -> bool:
    """Then each weld has the damage of its mirror image. A user's own model is not taken to be."""
    items = (item for each in config.loading_conditions for item in each.items)
    return bool(config.structure) and service.is_alike_on_both_sides and not any(each.centre[1] for each in items)
