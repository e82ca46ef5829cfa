"""Liquid in the middle compartment of a user's barge, 8 × 8 × 4 m, against hydrostatics by hand."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.terms import Loads
from hullfatigue.meshes.mass.liquids import Liquids
from hullfatigue.ships.any_ship import build_hull
from hullfatigue.ships.conditions import floating_conditions
from hullfatigue.ships.structural_model import structural_model
from support.decks import barge, barge_hull
from support.ships import BARGE

LINES = [line for line in barge()[0] if not line.startswith(("CONM2", "RBE3", *(f"GRID,{n}," for n in range(5))))]
DENSITY, DISPLACEMENT = 900, 1025 * 40 * 8 * 2
TANK = {"name": "Oil", "at": [1, 1, 0], "density": DENSITY}
REST = {"name": "rest", "mass": "200 t", "centre": [0, 0, -1], "size": [40, 8, 4], "payload": True}


def config(folder, condition, lines=LINES, tanks=(TANK,)):
    return {
        "hull": barge_hull(folder / "barge.bdf", lines),
        "tanks": list(tanks),
        "loading_conditions": [{"name": "laden", "items": [REST]} | condition],
        "waves": {"frequencies": [0.3, 0.6, 0.9, 1.2, 1.5, 1.8], "headings": [90, 150]},
    }


def loaded(data, overrides=None):
    keys, _ = load_config(data, overrides)
    hull = build_hull(keys.hull, True)
    model = structural_model(hull, keys.structure, ()).model
    (condition,), model = floating_conditions(keys.loading_conditions, hull, model, 1025, keys.tanks, keys.structure)
    mesh = model.mesh if keys.structure else hull.with_skin(model.mesh, [condition.waterline])[0]
    return condition, FloatingStructure.of(mesh, condition), condition.facts(hull)


def run(folder, condition, **options):
    return hullfatigue.run(config(folder, condition), out=folder / "run", workers=1, quiet=True, **options)


def test_a_full_tank_heaves_as_a_solid_mass(tmp_path):
    solid = {"name": "solid", "mass": DENSITY * 256, "centre": [0, 0, 0], "size": [8, 8, 4]}
    liquid, frozen = (
        run(tmp_path, condition, until="response").transfer.motions.sel(motion="heave").values
        for condition in ({"tanks": {"oil": 1}}, {"items": [REST, solid]})
    )
    assert np.abs(liquid - frozen).max() < 0.01 * np.abs(frozen).max()


@pytest.mark.parametrize("fill", [1, 0.6])
def test_the_pressure_on_a_tanks_bottom_and_side_is_density_times_head_times_acceleration(tmp_path, fill):
    _, ship, _ = loaded(config(tmp_path, {"tanks": {"oil": fill}}))
    fields = np.array([[0, 0, -3.0, 0, 0, 0], [0, 2.0, 0, 0, 0, 0]])
    forces = ship.forces(Loads(np.zeros((2, len(ship.panels))), fields)).reshape(-1, 6, 2)
    bottom, side = (np.flatnonzero((ship.mesh.nodes == place).all(axis=1))[0] for place in ([1, 2, -2], [1, 4, -1]))
    plate = 0.02 * 7850  # each of those nodes stands for a square metre
    assert forces[bottom, 2, 0] == pytest.approx(-3 * (DENSITY * 4 * fill + plate), rel=1e-4)
    assert forces[side, 1, :] == pytest.approx([3 * DENSITY * (4 * fill - 1), 2 * (DENSITY * 4 + plate)], rel=1e-4)


def test_each_shell_has_the_seas_pressure_less_the_liquids(tmp_path):
    _, ship, _ = loaded(config(tmp_path, {"tanks": {"oil": 0.6}}))
    loads = Loads(np.full((1, len(ship.panels)), 1000.0), np.array([[0, 0, -3.0, 0, 0, 0]]))
    pressures, centres = ship.shell_pressures(loads)[0], ship.mesh.corners.mean(axis=1)
    places = [1.5, 1.5, -2], [1.5, 4, -1.5], [10.5, 1.5, -2], [1.5, 4, 1.5]
    found = [pressures[(centres == place).all(axis=1)].item() for place in places]
    assert found == pytest.approx([1000 - 3 * DENSITY * 2.4, 1000 - 3 * DENSITY * 1.9, 1000, 0], abs=1)


def test_a_slack_tank_lowers_gm_by_its_free_surface(tmp_path):
    condition, ship, facts = loaded(config(tmp_path, {"tanks": {"oil": "50 %"}}))
    solid_gm = 8**2 / 12 / 2 - 1 - condition.masses.centre[2]
    loss = DENSITY * 8**4 / 12 / DISPLACEMENT
    assert solid_gm - facts["gm_m"] == pytest.approx(loss, rel=1e-3)
    # The nodal forces give the same: heeled to port, the liquid adds a moment that way.
    heeled = ship.resultant()(Loads(np.zeros((1, len(ship.panels))), GRAVITY * np.eye(6)[[1]]))[0]
    assert heeled[3] == pytest.approx(-GRAVITY * DISPLACEMENT * loss, rel=1e-3)
    period = 2 * np.pi / np.sqrt(GRAVITY * np.pi / 8 * np.tanh(np.pi / 8 * 2))
    assert facts["tanks"]["Oil"]["sloshing_periods_s"] == pytest.approx([period, period], rel=1e-3)


def test_the_checks_pass_with_a_slack_tank_and_fail_without_its_pressure(tmp_path, monkeypatch):
    def passed(stage=None):
        summary = run(
            tmp_path, {"tanks": {"oil": 0.5}}, **({"only": stage} if stage else {"until": "response"})
        ).summary
        return [check["passed"] for check in summary["checks"].values()]

    assert passed() == [True, True]
    with monkeypatch.context() as patch:
        patch.setattr(Liquids, "wall_forces", lambda self, _: np.zeros((len(self.wall_node), 3, 6)))
        passed("structure")
    assert passed("response") == [False, False]


@pytest.mark.parametrize(("fill", "warns"), [(0.15, True), (1, False)])
def test_a_tank_that_sloshes_as_slowly_as_the_waves_warns(tmp_path, fill, warns):
    warnings = run(tmp_path, {"tanks": {"oil": fill}}, until="fatigue").summary["warnings"]
    assert any("these tanks slosh as slowly as that: 'Oil' (6.7 and 6.7 s)" in each for each in warnings) == warns


def without_shell(centre):
    ids = barge()[1]
    corners = {str(node) for place, node in ids.items() if np.abs(np.subtract(place, centre)).max() < 0.6}
    return [line for line in LINES if not (line.startswith("CQUAD4") and set(line.split(",")[3:]) == corners)]


@pytest.mark.parametrize(
    ("lines", "tanks", "message"),
    [
        (
            without_shell([21.5, 1.5, 4]),
            [TANK],
            r"tanks.0: .* not closed: it is open .* free edge at \[1.\d, 1.\d, 2.0",
        ),
        (without_shell([24, 0.5, 2.5]), [TANK | {"within": {"x": [-4, 4]}}], r"runs on to x = 12.00 m, past .* \[4.0"),
        (LINES, [TANK | {"at": [1, 9, 0]}], r"tanks.0: .* outside the structure"),
        (LINES, [TANK | {"at": [4, 1, 0]}], r"tanks.0: The point .* lies on a plate"),
        (LINES, [TANK, {"name": "b", "at": [-2, -2, 1]}], r"tanks.1: The tanks 'Oil' and 'b' overlap"),
        (LINES, [TANK | {"both_sides": True}], r"'Oil, port' and 'Oil, starboard' overlap"),
        (LINES, [TANK | {"name": "fuel oil"}], r"loading_conditions.0.tanks.oil: There is no tank 'oil'"),
    ],
)
def test_a_tank_that_cannot_be_is_refused_with_its_place(tmp_path, lines, tanks, message):
    with pytest.raises(hullfatigue.InputError, match=message):
        loaded(config(tmp_path, {"tanks": {"oil": 0.5}}, lines, tanks))


def test_a_tank_takes_in_the_compartments_within_its_ranges(tmp_path):
    _, _, facts = loaded(config(tmp_path, {"tanks": {"oil": 0.25}}, tanks=[TANK | {"within": {"x": [-13, 13]}}]))
    assert facts["tanks"]["Oil"]["capacity_m3"] == pytest.approx(3 * 256)


def test_floors_and_girders_do_not_bound_a_parametric_ships_tank():
    tanks = [{"name": "hold", "at": [1, 1, 0]}, {"name": "bottom", "at": [1, 1, -2.5]}]
    overrides = {"tanks": tanks, "loading_conditions.0.tanks": {"hold": 0.2, "bottom": 1}}
    _, _, facts = loaded(BARGE, overrides | {"structure.girders": [{"name": "side girder", "y": 2}]})
    hold, bottom = facts["tanks"].values()
    assert hold["capacity_m3"] == pytest.approx(24 * 10 * 4, rel=1e-3)
    assert hold["capacity_m3"] + bottom["capacity_m3"] == pytest.approx(24 * 10 * (0.995 * 3 + 2), rel=1e-3)
    assert hold["centre_m"] == pytest.approx([0, 0, -1.6], abs=2e-3)
