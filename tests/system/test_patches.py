"""A parametric ship as parts, and back to a config."""

import numpy as np
import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.config.writer import as_yaml
from hullfatigue.errors import InputError
from hullfatigue.fem.material import Material
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.resizing import member_sizes
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.sizing.parts import NO_PART, Sizes
from hullfatigue.sizing.patches import Patches
from hullfatigue.sizing.places import middles
from support.meshes import mesh_of
from support.ships import BARGE, quick_data


def divided(data):
    config, _ = load_config(data)
    return Patches.of(checked_hull(config).ship, config.structure, config.design)


def at_random(patches, seed):
    """Two thirds of the inserts are left out."""
    random, items = np.random.default_rng(seed), []
    for part in patches.parts:
        is_absent = part.parent != NO_PART and random.random() > 1 / 3
        items.append(items[part.parent] if is_absent else part.stock.items[random.integers(len(part.stock.items))])
    return items


@pytest.mark.parametrize("data", [quick_data(), BARGE], ids=["trimaran", "barge"])
def test_any_choice_of_sizes_is_built_as_chosen_on_both_sides_and_every_stiffener_can_be_assessed(data, tmp_path):
    patches = divided(data)
    items = at_random(patches, seed=1)
    (tmp_path / "design.yaml").write_text(as_yaml(patches.sized(data, items)), "utf-8")
    mesh = mesh_of(tmp_path / "design.yaml")
    owners = patches.owners(mesh)
    assert NO_PART not in owners and any(each.parent != NO_PART for each in patches.parts)
    assert member_sizes(mesh) == pytest.approx(np.array([each.size for each in items])[owners])
    welds = Welds.of(mesh)
    assert welds.sections.is_known.all()
    assert len(welds.joints.node) < 1.05 * len(Welds.of(mesh_of(data)).joints.node)


def test_a_transom_is_checked_with_the_stiffeners_that_it_has():
    patches = divided(BARGE)
    on_transom = middles(patches.half)[: len(patches.half.shells), 0] == -30
    assert {patches.parts[each].name.split(",")[0] for each in patches.stiffener_of[on_transom]} == {"bulkhead"}


def test_a_plate_keeps_the_rule_formulas_where_it_could_have_an_insert():
    """The deepest element of a bulkhead has the highest pressure, and often touches a joint."""

    def utilisations(data):
        patches, config = divided(data), load_config(data)[0]
        sizes = Sizes(patches.parts, patches.of_half, patches.half, Material(206e9, 0.3, 7850))
        return np.sort(patches.rule_limits(config, checked_hull(config), sizes).utilisation)

    assert utilisations(quick_data()) == pytest.approx(utilisations(quick_data() | {"design": {"largest_insert": 1}}))


def test_parts_are_fixed_bounded_and_grouped():
    choices = [
        {"zone": "deck", "fixed": "thickness"},
        {"zone": "side", "thickness": [9, 12], "together": True, "profiles": ["FB 100x8", "FB 120x8"]},
        {"zone": "bottom", "x": [-6, 6], "fixed": "all"},
    ]
    data = BARGE | {"design": {"parts": choices}}
    patches = divided(data)
    mesh = mesh_of(patches.sized(data, [each.stock.items[0] for each in patches.parts]))
    x = middles(mesh)[: len(mesh.shells), 0]

    def millimetres(zone, where=True):
        return set((1000 * mesh.thickness[(mesh.zone == zone) & where]).round(3))

    assert (millimetres(Zone.DECK), millimetres(Zone.SIDE)) == ({9}, {9})
    assert (millimetres(Zone.BOTTOM, abs(x) < 6), millimetres(Zone.BOTTOM, abs(x) > 6)) == ({10}, {3})
    groups = {each.key: [str(item) for item in each.stock.items] for each in patches.parts if "parts[1]" in each.name}
    assert groups == {"thickness": ["9 mm", "10 mm", "11 mm", "12 mm"], "stiffener": ["FB 100x8", "FB 120x8"]}


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"zone": "dek", "fixed": "all"}, r"design.parts.0.zone.*Did you mean 'deck'"),
        ({"zone": "deck", "x": [100, 110], "fixed": "all"}, r"design.parts.0: No element"),
        ({"thickness": [12.2, 12.8]}, r"design.parts.0.thickness: No plate in stock"),
        ({"thickness": [12, 8]}, "This range falls"),
        ({"cards": 4, "fixed": "all"}, "Only your own model has cards"),
        ({"zone": "deck"}, "It changes nothing"),
    ],
)
def test_a_choice_that_cannot_be_is_refused(choice, message):
    with pytest.raises(InputError, match=message):
        divided(BARGE | {"design": {"parts": [choice]}})
