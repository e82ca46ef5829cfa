"""No result or file of earlier settings passes for a current one."""

import shutil
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pydantic import BaseModel

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.engine.runner import SCREENING, stages_for
from hullfatigue.storage.files import check_writable
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.record import Recipe, flattened
from support.faults import FAULTS
from support.ships import quick_data, ran, small_data

VALUES = st.none() | st.integers(2, 4) | st.sampled_from(["", "a"]) | st.lists(st.integers(2, 3), max_size=2)
KEYS = st.sampled_from("abc")
SECTIONS = st.recursive(
    st.dictionaries(KEYS, VALUES),
    lambda inner: st.dictionaries(KEYS, VALUES | inner | st.lists(inner, max_size=2)),
    max_leaves=4,
)


def recipe(values):
    return Recipe(method_version=1, settings=flattened(values), upstream={})


@settings(max_examples=200)
@given(SECTIONS, SECTIONS, KEYS, VALUES)
def test_recipes_differ_exactly_when_their_settings_do(first, second, key, value):
    for other in (second, first | {key: value}, {name: each for name, each in first.items() if name != key}):
        assert (recipe(first).difference(recipe(other)) is not None) == (first != other)


def full_config():
    own = {"name": "front", "scf": 1.2}
    data = quick_data()
    data["fatigue"] |= {"mean_stress": -100, "corrosion_after_years": 10, "thickness": 30, "hot_spots": [own]}
    data["details"] = [{"name": "deck", "cut": "midship", "vertical_modulus": 0.2}]
    sections = {"screening": {}, "springing": {}, "statistics": {"sea_states": [{"hs": 2, "tz": 6}]}, "sensitivity": {}}
    return load_config(data | sections)[0]


def places(value, place=()):
    """Of every single value within a config."""
    if isinstance(value, BaseModel):
        return [found for key, each in value for found in places(each, (*place, key))]
    if isinstance(value, tuple) and value:
        return [found for index, each in enumerate(value) for found in places(each, (*place, index))]
    return [place] if value is None or isinstance(value, bool | int | float | str) else []


def changed(value, place, step):
    """With one value changed. One that is not set is set, and a hot spot's own is given as none."""
    if not place:
        if isinstance(value, bool | str):
            return not value if isinstance(value, bool) else f"{value}?"
        return step if value is None else value + step
    key, *rest = place
    if isinstance(value, tuple):
        return (*value[:key], changed(value[key], rest, step), *value[key + 1 :])
    is_own_and_absent = value in CONFIG.fatigue.hot_spots and key not in value.model_fields_set
    return value.model_copy(update={key: None if is_own_and_absent else changed(getattr(value, key), rest, step)})


def recipes(config):
    """Of the stages that give numbers."""
    stages = {**SCREENING, **stages_for(config)}
    return [stage.recipe(config, {}) for name, stage in stages.items() if name != "report"]


CONFIG = full_config()
# The title is only the report's; a plain number is no valid stand-in for the rest, which are sections.
NOT_PLAIN = {("name",), ("structure", "holds"), ("statistics", "points"), ("welds",)}
NOT_PLAIN |= {("hull", "cross_deck", "main_haunch"), ("hull", "cross_deck", "side_haunch")}


@pytest.mark.filterwarnings("ignore:Pydantic serializer warnings")
@settings(max_examples=2, phases=[Phase.generate])
@given(step=st.floats(1e-6, 0.005))
def test_any_changed_setting_changes_the_recipe_of_a_stage(step):
    before, unnoticed, refused = recipes(CONFIG), [], []
    for place in (each for each in places(CONFIG) if each not in NOT_PLAIN and each[0] not in ("design", "report")):
        try:
            after = recipes(changed(CONFIG, place, step))
        except (hullfatigue.InputError, ValueError, KeyError):  # a stage read the value, and found it wrong
            refused.append(place)
            continue
        if not any(new.difference(old) for new, old in zip(after, before, strict=True)):
            unnoticed.append(place)
    assert unnoticed == []
    assert len(refused) < 0.05 * len(places(CONFIG))


def test_the_stock_of_a_design_changes_the_recipe_of_the_advice_alone():
    """With no welds there is no advice, and so no stage reads it."""
    config = load_config(quick_data() | {"welds": "all"})[0]
    thicker = changed(config, ("design", "thicknesses", 0), 0.1)
    stages = stages_for(config).items()
    assert [name for name, each in stages if each.recipe(thicker, {}) != each.recipe(config, {})] == [
        "advice",
        "report",
    ]


def test_a_hot_spots_own_none_replaces_the_mean_stress_of_an_earlier_run(tmp_path):
    def run(name):
        return hullfatigue.run(FAULTS / "configs" / name, out=tmp_path, until="fatigue", workers=1, quiet=True)

    assert run("stale_first.yaml").fatigue.life_years.item() == pytest.approx(529, rel=0.01)
    second = run("stale_second.yaml")
    assert ran(second) == ["fatigue"]
    assert second.fatigue.life_years.item() == pytest.approx(200, rel=0.01)


def test_a_stage_removes_its_earlier_files_even_if_its_record_is_damaged(tmp_path):
    data = small_data(frequencies=[0.6, 0.8, 1.0], speeds=[0])
    options = {"out": tmp_path, "until": "fatigue", "workers": 1, "quiet": True}
    hullfatigue.run(data | {"statistics": {}}, **options)
    assert (tmp_path / "long_term.csv").exists()
    (tmp_path / "fatigue.nc").write_bytes(b"cut short")
    hullfatigue.run(data, **options)
    assert not (tmp_path / "long_term.csv").exists()


def test_screening_is_named_as_stale_and_then_removed_when_the_config_drops_it(rerun):
    stored = next((Path(__file__).parents[2] / "release").glob("*/stored/*/screening"))
    folder = shutil.copytree(stored, rerun.folder / "screening")
    (folder / "notes.txt").write_text("the user's own")
    warnings = rerun({"fatigue.at_sea": 0.5}, until="response").summary["warnings"]
    assert "screening in this folder are from earlier settings" in warnings[-1]
    assert "earlier settings" not in str(rerun().summary["warnings"])
    assert [path.name for path in folder.iterdir()] == ["notes.txt"]


def test_saving_again_removes_the_tables_that_are_no_longer_made(tmp_path):
    transfer = hullfatigue.read_transfer(FAULTS / "transfer" / "clean.csv")
    hullfatigue.statistics(transfer, sea_states=[{"hs": 2, "tz": 6}]).save(tmp_path)
    assert (tmp_path / "short_term.csv").exists()
    hullfatigue.statistics(transfer).save(tmp_path)
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"statistics.json", "long_term.csv"}


def test_a_file_that_the_user_has_changed_or_that_another_command_wrote_is_kept(tmp_path):
    def writers(*names):
        return dict.fromkeys(names, lambda path: path.write_text("ours"))

    write_outputs(tmp_path, "first", writers("edited.csv", "figures/plain.svg"))
    write_outputs(tmp_path, "second", writers("other.csv"))
    (tmp_path / "edited.csv").write_text("theirs")
    write_outputs(tmp_path, "first", {})
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"edited.csv", "other.csv"}


def test_a_folder_that_refuses_writing_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def refuse(path, **_):
        tried.append(path)
        raise PermissionError(13, "Access is denied")

    check_writable(tmp_path / "new" / "results")
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setattr(Path, "touch", refuse)
    with pytest.raises(hullfatigue.InputError, match="Access is denied"):
        check_writable(tmp_path)
    assert len(tried) == 1
