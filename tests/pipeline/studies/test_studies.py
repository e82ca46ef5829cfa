import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import hullfatigue
from hullfatigue.config.faults import validated
from hullfatigue.config.reader import load_config, read_source
from hullfatigue.config.study import Hypercube, Study
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.studies.displacement import at_displacements, displacements
from hullfatigue.studies.measures import least_life
from hullfatigue.studies.outcome import on_front
from hullfatigue.studies.variants import variants_of
from support.ships import QUICK, ROOT, small_data

CLEARANCE = "hull.side_hulls.clearance"


def variants(**keys):
    return variants_of(validated(Study, {"base": QUICK, **keys}), read_source(QUICK), ())


def test_a_variant_none_of_whose_welds_was_assessed_has_no_least_life():
    none, all_sound = ({"count": 5, "not_assessed": each, "least_life_years": None} for each in (5, 0))
    assert least_life({}, none) is None
    assert least_life({"a": {"life_years": 12.0}}, none) == 12
    assert least_life({}, all_sound) == np.inf


def test_a_wall_sided_hull_twice_as_long_has_half_the_draught():
    box = {"length": 40, "beam": 8, "draught": 3, "depth": 5, "block_coefficient": 0.94, "midship_coefficient": 0.995}
    short, long = (load_config(small_data() | {"hull": box | {"length": length}})[0] for length in (40, 80))
    found = at_displacements(long, checked_hull(long), displacements(short, checked_hull(short)))
    assert found.loading_conditions[0].draught == pytest.approx(1.5, rel=0.03)


def test_what_variants_have_in_common():
    base, curve, deck, moved = variants(
        list=[{"name": "a"}, {"fatigue.curve": "dnv-E"}, {"structure.thickness.deck": 12}, {CLEARANCE: 6}]
    )
    assert [len(base.shares & other.shares) for other in (curve, deck, moved)] == [3, 1, 0]
    assert [each.values[CLEARANCE] for each in (base, moved)] == [5.2, 6]
    assert len({each.recipe.model_dump_json() for each in (base, curve, deck, moved)}) == 4


def test_the_shipped_study_has_27_valid_variants_whose_cut_follows_the_side_hulls():
    source = read_source(ROOT / "configs" / "side_hull_study.yaml")
    keys = validated(Study, source.data, source.folder)
    found = variants_of(keys, read_source(keys.base, keys.set), ())
    assert len(found) == 27
    assert all(each.config.cuts[2].about[0] == each.config.hull.side_hulls.stagger for each in found)


def test_a_grid_may_be_nested_or_a_range_and_combines_with_a_list():
    found = variants(
        grid={"Hull": {"side_hulls": {"clearance": {"from": 5, "to": 6, "step": 0.5}}}},
        list=[{"fatigue.curve": "dnv-E"}, {"fatigue.curve": "dnv-F"}],
    )
    assert [(each.config.hull.side_hulls.clearance, each.config.fatigue.curve) for each in found] == [
        (clearance, curve) for clearance in (5, 5.5, 6) for curve in ("dnv-E", "dnv-F")
    ]


@given(st.integers(1, 30), st.integers(0, 1000))
def test_a_hypercube_has_a_point_in_each_stratum_and_keeps_them_when_extended(samples, seed):
    keys = {"ranges": {"a": (0, samples), "b": (-samples, 0)}, "samples": samples, "seed": seed}
    points = Hypercube(**keys).points()
    assert sorted(int(each["a"]) for each in points) == sorted(int(-each["b"]) for each in points) == [*range(samples)]
    assert Hypercube(**keys, rounds=2).points()[:samples] == points


@given(arrays(float, (12, 2), elements=st.integers(0, 5)))
def test_the_front_of_two_objectives_is_the_lower_staircase(costs):
    lowest, front = np.inf, set()
    for first, second in sorted(map(tuple, costs)):
        if second < lowest:
            lowest, _ = second, front.add((first, second))
    assert on_front(costs).tolist() == [tuple(row) in front for row in costs]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "grid: {hull.side_hulls.clearence: [5, 6]}",
            "line 2: grid.hull.side_hulls.clearence: .*Did you mean 'clearance'",
        ),
        ("grid: {hot_spots.aft.plate: [deck]}", "no entry 'aft'"),
        ("grid: {hull.beam: [4,5, 4,7]}", "'4,5' could be one number or two"),
        ("grid: {hull.beam: []}", "at least 1 item"),
        ("hold_displacement: false", "Nothing is varied"),
        ("grid: {hull.beam: [5]}\nlist: [{hull.beam: 4}]", "varied in two ways"),
        ("grid: {hull.beam: [5]}\nsame_as: {cuts.0.at: hull.bean}", "hull.bean is not varied"),
        ("grid: {hull.beam: [5]}\nobjectives: {minimise: steel}", "line 3: .*Did you mean 'steel_t'"),
        ("latin_hypercube: {samples: 9, ranges: {hull.beam: [5, 4]}}", "does not rise"),
        ("latin_hypercube: {samples: 9000, rounds: 9, ranges: {hull.beam: [4, 5]}}", "81,000 variants"),
    ],
)
def test_a_bad_study_is_refused_before_any_work(tmp_path, text, message):
    (tmp_path / "study.yaml").write_text(f"base: {QUICK}\n{text}\n", "utf-8")
    with pytest.raises(hullfatigue.InputError, match=message):
        hullfatigue.study(tmp_path / "study.yaml", out=tmp_path / "out", quiet=True)
    assert not (tmp_path / "out").exists()


def test_a_study_in_which_nothing_runs_is_an_error_with_its_table(tmp_path):
    with pytest.raises(hullfatigue.InputError, match=r"Every variant failed.*overlap"):
        hullfatigue.study({"base": QUICK, "grid": {CLEARANCE: [2, "wide"]}}, out=tmp_path, quiet=True)
    assert "is not a number" in hullfatigue.open_study(tmp_path).table.reason[1]
