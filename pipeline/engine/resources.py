"""How large a run is, and the memory and time that it will need. docs/performance.md has the basis."""

import os
from dataclasses import dataclass

from hullfatigue.config.schema import Config
from hullfatigue.config.values import parse_quantity
from hullfatigue.engine.processes import GB
from hullfatigue.engine.workers import LIBRARIES
from hullfatigue.errors import InputError, blame, in_file
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.panels.free_surface import free_surface
from hullfatigue.meshes.panels.lanes import lanes
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.conditions import stated_waterline
from hullfatigue.ships.from_deck import DeckShip
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.ships.scantlings import coarse_nodes
from hullfatigue.stages.hydro import solve_memory

MEMORY_VARIABLE = "HULLFATIGUE_MEMORY"
NODES_AT_HOT_SPOT = 1800  # on each side of the ship that is refined
BYTES_A_DOF = 10_000
BYTES_A_DOF_BY_HALVES = 6500
BYTES_FOR_SUB_MODELS = 1.5 * GB  # of about a thousand joints, with the workers that solve them
BYTES_A_DOF_FOR_WELDS = 4000
BYTES_A_DOF_IN_STATE = 4000  # for their stresses, in one loading condition at one speed


@dataclass(frozen=True)
class Size:
    sources: int  # panels and lids of the port half
    cells: int  # of the Rankine grid, if it is used
    dofs: int
    cases: int
    sweeps: int  # waterlines × speeds
    by_halves: bool  # whether the structure is solved so
    weld_states: int  # loading conditions × speeds, if every weld is assessed; or 0

    @classmethod
    def of(cls, config: Config, hull: AnyShip) -> "Size":
        """Before meshing the structure."""
        first = config.loading_conditions[0]
        with blame("loading_conditions", 0):
            panels = hull.panels(Waterline() if first.draught == "auto" else stated_waterline(first, hull))
        waterlines = len({(each.draught, each.trim) for each in config.loading_conditions})
        sources, sweeps = len(panels.half) + len(panels.lid), waterlines * len(config.waves.speeds)
        cases = int(config.load_cases * (2.5 if config.springing and not config.waves.frequencies else 1))
        states = len(config.loading_conditions) * len(config.waves.speeds) if config.welds else 0
        dofs = 6 * _nodes(config, hull)
        return cls(sources, _cells(config, panels), dofs, cases, sweeps, bool(config.structure), states)

    def memory(self, workers: int) -> float:
        """Bytes, at the peak of a run."""
        rankine = LIBRARIES + solve_memory(self.sources, self.cells)
        pulsating = workers * (LIBRARIES + solve_memory(self.sources, 0))
        pressures = 100 * self.cases * self.sources
        structure: float = (BYTES_A_DOF_BY_HALVES if self.by_halves else BYTES_A_DOF) * self.dofs
        if self.weld_states:
            structure += BYTES_FOR_SUB_MODELS
            structure += (BYTES_A_DOF_FOR_WELDS + self.weld_states * BYTES_A_DOF_IN_STATE) * self.dofs
        return max(max(rankine, pulsating) + pressures, LIBRARIES + structure)

    def seconds(self, workers: int) -> float:
        """On cores like those of docs/performance.md."""
        pulsating = 0 if self.cells else 3e-5 * self.sources**2
        rankine = 5e-9 * self.cells**3 + 6e-6 * self.cells**2  # with the running attitude
        flow = self.sweeps * (pulsating + rankine) + 8e-6 * self.cases * self.sources
        welds = (2.5e-3 + 4e-4 * self.weld_states) * self.dofs if self.weld_states else 0
        return 10 + (flow + welds) / workers + 8e-5 * self.dofs


def _cells(config: Config, panels: PanelMesh) -> int:
    method = config.waves.method()
    if not method.rankine_share(max(config.waves.speeds), panels.length):
        return 0
    with blame("waves"):
        return int(free_surface(lanes(panels.surface), method.surface_fineness, method.surface_extent).wet.sum())


def _nodes(config: Config, hull: AnyShip) -> int:
    refined = NODES_AT_HOT_SPOT * sum(not each.sub_model for each in config.hot_spots)
    if isinstance(hull, DeckShip):
        return len(hull.model.mesh.nodes) + refined
    if config.structure and isinstance(hull, ParametricHull):
        return int((2.2 if config.structure.holds else 1.25) * coarse_nodes(config.structure, hull.ship)) + 2 * refined
    return 0


def machine_memory() -> float:
    """Bytes: all that the machine or its container has, unless the user says otherwise."""
    from distributed.system import MEMORY_LIMIT  # slow to import

    given = os.environ.get(MEMORY_VARIABLE)
    with in_file(MEMORY_VARIABLE):
        return GB * parse_quantity(given, {"GB": 1.0, "MB": 1e-3}) if given else MEMORY_LIMIT


def check_memory(needed: float) -> None:
    if needed > (there := machine_memory()):
        raise InputError(
            f"This model needs about {needed / GB:.1f} GB of memory, and there is {there / GB:.1f} GB.",
            f"Use larger elements or panels, fewer hot spots or fewer --workers; or set {MEMORY_VARIABLE}, in GB.",
        )
