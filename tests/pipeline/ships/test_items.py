"""Items that stand on decks, and a payload that takes up weight."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.ships.any_ship import build_hull
from hullfatigue.ships.conditions import floating_conditions
from hullfatigue.ships.structural_model import structural_model
from support.ships import BARGE

(CARGO,) = BARGE["loading_conditions"][0]["items"]
LORRY = {"name": "lorry", "mass": "40 t", "on": "Main deck", "centre": [3.3, 1.2, 4.5], "size": [14, 4, 3]}


def loaded(*items, **overrides):
    changes = {f"structure.{key}": value for key, value in overrides.items()}
    keys, _ = load_config(BARGE, changes | {"loading_conditions.0.items": [CARGO, *items]})
    hull = build_hull(keys.hull, True)
    bare = structural_model(hull, keys.structure, ()).model
    (condition,), model = floating_conditions(keys.loading_conditions, hull, bare, 1025, (), keys.structure)
    return condition, model, len(bare.mesh.nodes)


@pytest.mark.parametrize("deck", ["Main deck", 2, "200 cm"])
def test_an_item_on_a_deck_keeps_its_centre_and_loads_the_beams_under_it(deck):
    condition, model, first = loaded(LORRY | {"on": deck})
    nodes, mass = model.mesh.nodes, condition.masses.mass * (np.arange(len(model.mesh.nodes)) >= first)
    assert mass.sum() == pytest.approx(40e3)
    assert mass @ nodes / 40e3 == pytest.approx(LORRY["centre"])

    # Its inertia in any rigid acceleration reaches the structure whole.
    rigid = rigid_modes(nodes, np.zeros(3))
    inertia = (mass[:, None] * [1, 1, 1, 0, 0, 0]).reshape(-1, 1) * rigid
    passed_on = model.transformation.T @ inertia
    assert rigid[: 6 * first].T @ passed_on == pytest.approx(rigid.T @ inertia, abs=1e-3)
    carrying = nodes[:first][np.abs(passed_on[:, 2].reshape(-1, 6)).max(axis=1) > 1e-3]
    assert (np.abs(carrying - [3.3, 1.2, 2]) <= [7, 2, 1e-9]).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"centre": [3, 7, 4]}, r"items.1: Nothing is under its centre: there is no deck at \[3, 7, 2\]"),
        ({"on": 3.5}, r"items.1: Nothing is under its centre"),
        ({"on": "poop"}, r"items.1.on: There is no deck 'poop'"),
        ({"centre": [3, 0, 1]}, r"items.1.centre: Its centre is below the deck"),
        ({"size": [1, 4, 3]}, r"items.1: No deck beams surround its centre"),
        ({"on": None}, r"items.1: No frames or bulkheads surround"),
    ],
)
def test_a_mass_with_nothing_under_it_is_refused(change, message):
    with pytest.raises(hullfatigue.InputError, match=message):
        loaded(LORRY | change)


def test_two_items_may_stand_on_one_deck():
    condition, model, first = loaded(LORRY, LORRY | {"centre": [-5, -1.2, 3.5]})
    assert condition.masses.mass[first:] @ model.mesh.nodes[first:] / 80e3 == pytest.approx([-0.85, 0, 4])


def test_the_payload_alone_takes_up_thicker_plating():
    (light, _, _), (heavy, model, first) = (loaded(LORRY, **{"thickness.deck": each}) for each in (9, 29))
    deck = model.mesh.lumped(0.020 * 7850 * (model.mesh.zone == 2), 0.0).sum()
    assert light.payload - heavy.payload == pytest.approx(deck, rel=1e-6)
    assert heavy.masses.total == pytest.approx(light.masses.total)
    assert heavy.masses.mass[first:].sum() == pytest.approx(40e3)
    with pytest.raises(hullfatigue.InputError, match="with no payload, but the hull floats only"):
        loaded(LORRY | {"mass": "2000 t"})


def test_a_payload_that_must_be_stowed_anew_is_warned_of():
    (level, _, _), (by_head, _, _) = (loaded(LORRY | {"mass": "100 t", "centre": [x, 0, 4.5]}) for x in (-18, 10))
    assert not level.warnings()
    (warning,) = by_head.warnings()
    shift = by_head.still.buoyancy_x - by_head.given_centre[0]
    assert f"stowed anew, and the ship's centre moved {shift:+.2f} m forward" in warning


def test_a_thicker_bulkhead_draws_no_more_cargo():
    cargo = []
    for thickness in (7, 20):
        condition, model, _ = loaded(**{"thickness.bulkhead": thickness})
        carried = condition.masses.mass - model.nodal_mass()[0]
        cargo.append(carried[np.isclose(abs(model.mesh.nodes[:, 0]), 12)].sum() / carried.sum())
    assert cargo[0] > 0.1 and cargo[1] == pytest.approx(cargo[0], rel=0.01)
