import json

import jsonschema
import pytest
from ruamel.yaml import YAML

import hullfatigue
from hullfatigue.config.reader import load_config
from support.commands import printed
from support.ships import ROOT


@pytest.mark.parametrize(
    "options",
    [
        ["--length", "50,5 m"],
        ["--monohull", "--length", 40, "--beam", 7, "--speed", "9 kn"],
        ["--type", "Catamaran", "--material", "aluminium", "--length", 30, "--speed", 0],
        ["--type", "container", "--length", 150, "--speed", 0],
        ["--type", "tanker", "--length", 120, "--speed", 0],
    ],
)
def test_a_new_hull_floats_and_meets_its_sizing_as_it_is_written(tmp_path, options):
    file, name = tmp_path / "mon bâteau.yaml", '="a": #{{ 1 }}/..'
    printed("init", file, "--name", name, *options)
    found = json.loads(printed("check", file, "--out", tmp_path / "out", "--json", "--set", "hot_spots=[]"))
    design, *_ = found["loading_conditions"].values()
    assert abs(design["trim_m"]) < 0.1 * design["draught_m"]
    assert 0.9 < max(each["value"] for each in found["sizing"]["utilisations"]) <= 1
    assert abs(design["mass_adjustment_t"]) < 0.002 * design["displacement_t"]
    assert (abs(design["centre_adjustment_m"][0]) < 0.02, design["gm_m"] > 0.5) == (True, True)
    assert (found["name"], found["warnings"]) == (name, [])
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["check.png"]
    schema = json.loads((tmp_path / "hullfatigue.schema.json").read_text("utf-8"))
    jsonschema.validate(YAML(typ="safe").load(file), schema)
    assert load_config(file)[0].hot_spots


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--length", 5], "--length: 5 m is outside"),
        (["--depth", 1], "deck is under water"),
        (["--draught", 0.5, "--depth", 6], "steel"),
        (
            ["--type", "tanker", "--material", "aluminium"],
            "--material: Tankers and container ships are written in steel",
        ),
        (["--type", "catamaran", "--monohull"], "A catamaran is no monohull"),
    ],
)
def test_dimensions_that_give_no_ship_write_no_file(tmp_path, options, message):
    with pytest.raises(hullfatigue.InputError, match=message):
        printed("init", tmp_path / "ship.yaml", *options)
    assert not list(tmp_path.iterdir())


def test_init_writes_over_nothing(tmp_path):
    (tmp_path / "ship.yaml").write_text("mine")
    with pytest.raises(hullfatigue.InputError, match="there already"):
        printed("init", tmp_path / "ship.yaml")
    assert (tmp_path / "ship.yaml").read_text() == "mine"


@pytest.mark.parametrize("path", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.name)
def test_the_schema_takes_each_shipped_file_and_refuses_a_misspelt_key(path):
    data = YAML(typ="safe").load(path)
    validator = jsonschema.Draft202012Validator(json.loads(printed("schema", *["--study"] * ("base" in data))))
    assert [error.message for error in validator.iter_errors(data)] == []
    assert not validator.is_valid(data | {"nmae": "a"})
