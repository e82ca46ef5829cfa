"""The stored flow, masses and influences, put together for whatever loads the ship."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hullfatigue.hydro.modes import BodyModes
from hullfatigue.hydro.motions import FloatingBody
from hullfatigue.hydro.pressures import Pressures
from hullfatigue.loads.condition import FloatingCondition, State
from hullfatigue.loads.cuts import CutPlane
from hullfatigue.loads.load_paths import LoadPaths, PanelPath, StructurePath
from hullfatigue.loads.springing import Flexible, SpringingPath
from hullfatigue.loads.sweeps import Flow, Sweep
from hullfatigue.loads.terms import Loads
from hullfatigue.loads.wetting import like_waterline_panels, waterline_panels
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.hydro import stored_flow
from hullfatigue.storage.mesh import panel_indices, steady_head, stored_conditions, stored_states
from hullfatigue.storage.structure import stored_influences, stored_modal_influences, stored_shapes


class FlexibleSweep(NamedTuple):
    sweep: Sweep
    path: SpringingPath
    pressures: Pressures  # for the rigid modes and the loading condition's own
    added_mass: Array  # likewise
    kinds: Sequence[str]  # of its modes

    @property
    def flow(self) -> Flow:
        return self.sweep.flow

    def structure_loads(self, cases: Array) -> Loads:
        return self.path.flexible.response(self.path.body, self.pressures[cases]).loads


def stored_sweeps(
    groups: StoredGroups, roll_damping: float, planes: Sequence[CutPlane] = (), only: int | None = None
) -> list[Sweep]:
    """Each loading condition, or `only` one, at each speed."""
    states, sweeps = stored_states(groups), []
    at_rest = [condition for state, condition in states.items() if state.speed is None]
    most_stations = max(len(waterline_panels(each.panels)) for each in at_rest)
    for loading, mesh in enumerate(panel_indices(groups)):
        if only not in (None, loading):
            continue
        paths: dict[State, LoadPaths] = {}
        for speed in range(groups.count(f"hydro/flow_{mesh}")):
            state = State(loading, speed) if State(loading, speed) in states else State(loading)
            condition = states[state]
            flow = stored_flow(groups, mesh, speed, condition.panels)
            if state not in paths:
                wetted = np.empty(0)
                if groups.count("structure/side_shell"):  # repeats give every loading condition as many
                    wetted = np.resize(like_waterline_panels(condition.panels, at_rest[loading].panels), most_stations)
                body = _body(condition, flow, roll_damping)
                paths[state] = _load_paths(groups, state, condition.waterline, body, planes, wetted)
            sweeps.append(Sweep(state, flow, *paths[state], steady_head(groups, state)))
    return sweeps


def paths_at_rest(groups: StoredGroups, sweeps: Sequence[Sweep], planes: Sequence[CutPlane]) -> list[LoadPaths]:
    """For the still-water loads of each loading condition. They serve no waves."""
    return [
        _load_paths(groups, State(loading), each.waterline, _body(each, sweeps[0].flow, 0.0), planes, np.empty(0))
        for loading, each in enumerate(stored_conditions(groups))
    ]


def _body(condition: FloatingCondition, flow: Flow, roll_damping: float) -> FloatingBody:
    added_mass = flow.added_mass[:6, :6]
    return FloatingBody(condition.panels, condition.masses, flow.pressures.density, added_mass, roll_damping)


def _load_paths(
    groups: StoredGroups,
    state: State,
    waterline: Waterline,
    body: FloatingBody,
    planes: Sequence[CutPlane],
    wetted: Array,
) -> LoadPaths:
    on_structure = None
    if groups.count("structure/influence"):
        on_structure = StructurePath(body, stored_influences(groups.of_state("structure/influence", *state)))
    centre_of_gravity = waterline.to_ship(body.masses.centre)
    on_panels = PanelPath.of(
        body,
        waterline,
        cuts=[plane.cut(centre_of_gravity) for plane in planes],
        checked_cuts=on_structure.influences.cuts if on_structure else (),
        waterline_panels=wetted,
    )
    return LoadPaths(on_panels, on_structure)


def flexible_sweeps(groups: StoredGroups, sweeps: Sequence[Sweep], damping: float) -> list[FlexibleSweep]:
    """The same with their modes, whose `damping` is a share of the critical."""
    found = []
    for state, alike in groupby(sweeps, lambda sweep: sweep.state):
        modal, own = stored_modal_influences(groups, state), _own_modes(groups, state.loading)
        flexible = Flexible(2 * np.pi * modal.frequencies, damping, modal.shapes, modal.resultant)
        for sweep in alike:
            path = SpringingPath(sweep.on_panels.body, flexible, modal.stress, modal.girder)
            added_mass = sweep.flow.added_mass[np.ix_(own, own)]
            found.append(FlexibleSweep(sweep, path, sweep.flow.pressures.of_modes(own), added_mass, modal.kinds))
    return found


def shapes_on_panels(groups: StoredGroups, mesh: int, speed: int | None = None) -> dict[int, BodyModes]:
    """By loading condition, of those with one still waterline. Its flow has the six rigid modes, then each one's."""
    shapes = stored_shapes(groups, speed)
    meshes = panel_indices(groups) if shapes else []
    return {loading: each for loading, each in enumerate(shapes) if meshes[loading] == mesh}


def _own_modes(groups: StoredGroups, loading: int) -> Array:
    """Which of its flow's modes a loading condition has."""
    sharing = shapes_on_panels(groups, panel_indices(groups)[loading])
    owners = np.repeat(list(sharing), [len(shapes) for shapes in sharing.values()])
    return np.concatenate([np.arange(6), 6 + np.flatnonzero(owners == loading)])
