"""Hot-spot stresses from shells, against CalculiX's solids with fillet welds and against the class rules' table.

`python benchmarks/solid_joints --write` makes the solids' figures. Each miss of the target is an expected failure.
"""

from functools import cache, partial
from pathlib import Path

import pandas as pd
import pytest

from support import specimens
from support.specimens import CONNECTION_1, TARGET, extrapolated_factor, web_stiffened_factor

SOLIDS = pd.read_csv(Path(__file__).with_name("welded_specimens.csv"), comment="#", index_col=["mesh", "specimen"])
COARSE, FINE = (SOLIDS.loc[mesh].drop(columns="nodes") for mesh in ("coarse", "fine"))
ATTACHMENTS = {
    "gusset": specimens.gusset,
    **{f"{point}_{load}": partial(specimens.stiffener_end, load, point) for load, point in CONNECTION_1},
}


def missed(*values, reason):
    return pytest.param(*values, marks=pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))


@cache
def attachment_factor(name):
    return extrapolated_factor(ATTACHMENTS[name]())


@cache
def cruciform_factor():
    return web_stiffened_factor(specimens.cruciform())


@cache
def connection_factor(load, point):
    return extrapolated_factor(specimens.rule_connection(load, point))


def test_the_solids_have_converged():
    assert COARSE.to_numpy() == pytest.approx(FINE.to_numpy(), rel=0.02)


@pytest.mark.parametrize(
    "name", ["gusset", "toe_axial", "toe_pressure", "heel_axial", missed("heel_pressure", reason="23 % high")]
)
def test_an_attachments_end_matches_the_solid_read_at_the_same_distances(name):
    assert attachment_factor(name) == pytest.approx(FINE.from_05t_15t[name], rel=TARGET)


@pytest.mark.parametrize("name", ATTACHMENTS)
def test_an_attachments_end_matches_the_solid_read_at_iiws_fine_mesh_distances(name):
    assert attachment_factor(name) == pytest.approx(FINE.from_04t_10t[name], rel=TARGET)


@pytest.mark.parametrize("extrapolation", ["from_05t_15t", missed("from_04t_10t", reason="17 % low")])
def test_the_rule_for_a_web_stiffened_cruciform_joint_matches_the_solid(extrapolation):
    assert cruciform_factor() == pytest.approx(FINE[extrapolation]["cruciform"], rel=TARGET)


@pytest.mark.xfail(reason="85 % high, with no weld to spread the load", raises=AssertionError, strict=True)
def test_extrapolation_to_a_cruciform_joints_mid_planes_matches_the_solid():
    assert extrapolated_factor(specimens.cruciform()) == pytest.approx(FINE.from_05t_15t["cruciform"], rel=TARGET)


@pytest.mark.xfail(reason="17 to 34 % high; the solids too are above the table", raises=AssertionError, strict=True)
@pytest.mark.parametrize(("load", "point"), CONNECTION_1)
def test_the_rules_model_of_a_stiffener_end_gives_the_tabulated_factor(load, point):
    assert connection_factor(load, point) == pytest.approx(CONNECTION_1[load, point], rel=TARGET)


@pytest.mark.parametrize(("load", "point"), CONNECTION_1)
def test_the_rules_model_of_a_stiffener_end_does_not_fall_short_of_the_table(load, point):
    assert connection_factor(load, point) > (1 - TARGET) * CONNECTION_1[load, point]
