"""The `welds` section, and the rules' table of connections."""

import pandas as pd
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.fatigue.connections import end_factors
from support.ships import QUICK, ROOT, small_data

TABLE = ROOT.parent / "shared" / "standards" / "stiffener_end_scf.csv"


@pytest.mark.parametrize(
    ("given", "is_on"), [("all", True), (" ALL ", True), ({}, True), ("None", False), (None, False)]
)
def test_welds_are_turned_on_and_off(given, is_on):
    assert bool(load_config(QUICK, {"welds": given})[0].welds) == is_on


@pytest.mark.parametrize(("given", "number"), [("Flat bar", 1), ("soft_toe", 5), ("collar", 31), (25, 25), ("7", 7)])
def test_a_connection_has_a_name_or_a_number(given, number):
    assert load_config(QUICK, {"welds": "all", "welds.connection": given})[0].welds.connection == number


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"welds": "every"}, "welds.*'every' is not known.*`all`"),
        ({"welds.connection": 33}, "welds.connection.*from 1 to 32"),
        ({"welds.connection": "colar"}, "Did you mean 'collar'"),
        ({"welds.zones": [{"zone": "side"}]}, "changes nothing"),
        ({"welds.zones": [{"kind": "corners", "scf": 2}]}, "Did you mean 'corner'"),
        ({"fatigue.design_fatigue_factor": 0.5}, "outside the range"),
        ({"hot_spots.front.sub_model": True, "hot_spots.front.radius": {"size": 1}}, "built into the ship's own mesh"),
    ],
)
def test_bad_keys_are_refused(overrides, message):
    with pytest.raises(hullfatigue.InputError, match=message):
        load_config(QUICK, overrides)


def test_welds_need_a_structure_and_calling_one_up_needs_welds(tmp_path):
    with pytest.raises(hullfatigue.InputError, match="Welds need a structure"):
        load_config(small_data() | {"welds": "all"})
    with pytest.raises(hullfatigue.InputError, match="Give `welds: all`"):
        hullfatigue.weld(QUICK, "Fr 3 SL2 P fwd", out=tmp_path)
    with pytest.raises(hullfatigue.InputError, match="Give `welds: all`"):
        hullfatigue.run(QUICK, until="welds", out=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not TABLE.exists(), reason="the rules' table is not beside the project")
def test_each_connection_has_the_larger_of_the_rules_factors():
    for row in pd.read_csv(TABLE).fillna(0).itertuples():
        length = {"0-150": 150, "150-250": 151, "250+": 251, 0: 200}[row.attachment_length_mm]
        expected = max(row.ka_point_a, row.ka_point_b), max(row.kb_point_a, row.kb_point_b)
        assert end_factors(row.id, length) == expected
