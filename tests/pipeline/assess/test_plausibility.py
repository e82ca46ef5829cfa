import json
import re
from copy import deepcopy

import numpy as np
import pytest
import xarray as xr

import hullfatigue
from hullfatigue.assess.plausibility import absurd_curves, strength_fault
from hullfatigue.assess.service import Service
from hullfatigue.config.fatigue import Fatigue
from hullfatigue.config.sn_settings import SNSettings
from hullfatigue.fatigue.curves import built_in_curves
from hullfatigue.fatigue.headings import equal_weights, sector_shares
from hullfatigue.readers.transfer import checked
from support.programs import hydrostar, saved
from support.seas import HEADINGS, stress

UNEVEN = np.array([0.0, 15, 30, 60, 90, 120, 150, 165, 180, 195, 210, 240, 270, 300, 330, 345])
REV2 = {"spectrum": "jonswap", "gamma": 1.5, "spreading": "cos3"}


def found(transfer, **keys):
    summary = hullfatigue.damage(transfer, **keys).summary
    return summary["hot_spots"]["spot"]["damage"], " ".join(summary["warnings"])


def resonance(step, natural=0.625, damping=0.015):
    omega = np.arange(0.1, 3, step)
    values = 3 / (1 - (omega / natural) ** 2 - 2j * damping * omega / natural)
    return xr.DataArray(np.tile(values, (4, 1)), {"heading": [0.0, 90, 180, 270], "omega": omega}, name="spot")


@pytest.mark.parametrize("natural", [0.6, 0.615, 0.625])
def test_a_peak_that_is_missed_or_struck_is_told_its_error(natural):
    (coarse, warning), (fine, none) = found(resonance(0.05, natural)), found(resonance(0.002, natural))
    stated = float(re.search(r"too coarse .* by roughly (.*?)% at 'spot'", warning)[1]) / 100
    assert 1 + stated == pytest.approx(fine / coarse, rel=0.1)
    assert none == ""


def test_statistics_and_sensitivity_are_told_of_a_missed_peak_too():
    for analysis in (hullfatigue.statistics(resonance(0.05)), hullfatigue.sensitivity(resonance(0.05), {})):
        assert sum("too coarse" in warning for warning in analysis.summary["warnings"]) == 1


@pytest.mark.parametrize(("factor", "expected"), [(1e3, "too large to be real"), (1e-3, "years at"), (0, "endless")])
def test_a_slip_of_units_is_named(factor, expected):
    assert expected in found(factor * stress())[1]
    assert expected in " ".join(hullfatigue.sensitivity(factor * stress(), {}).summary["warnings"])


def test_statistics_name_absurd_stresses_but_not_large_loads():
    assert "too large to be real" in " ".join(hullfatigue.statistics(1e3 * stress()).summary["warnings"])
    loads = (1e3 * stress()).assign_attrs(units="N/m")
    assert "too large" not in " ".join(hullfatigue.statistics(loads).summary["warnings"])


def test_a_lightly_loaded_hot_spot_beside_others_is_no_slip():
    assert found(stress() * xr.DataArray([1, 0.03], {"response": ["spot", "light"]}))[1] == ""


@pytest.mark.parametrize("log_a", [12.164 + 18, 12.164 + 9, 12.164 - 3 * np.log10(6.894757)])
def test_a_curve_in_another_unit_is_told_its_log_a(log_a):
    advised = re.search(r"for 2 million cycles.* give log_a (\d+\.\d+)", found(stress(), curve={"log_a": log_a})[1])[1]
    assert float(advised) == pytest.approx(12.164)
    assert found(stress(), curve={"log_a": advised})[1] == ""


def test_every_absurd_curve_is_named_and_no_standards_curve_is():
    assert not any(strength_fault(curve) for name, curve in built_in_curves().items() if "aluminium" not in name)
    assert not absurd_curves(SNSettings(curve=name) for name in built_in_curves())
    assert built_in_curves()["dnv-D"].strength == pytest.approx(90, rel=0.002)
    assert built_in_curves()["dnv-D-cathodic"].strength == pytest.approx((10**15.606 / 2e6) ** 0.2)
    assert "'fat-900' allows" in found(stress(), hot_spots=[{"name": "spot", "curve": "fat-900"}])[1]
    vary = {"curve": ["dnv-D", {"log_a": 15.606}]}
    assert "log a 15.6060" in hullfatigue.sensitivity(stress(), vary).summary["warnings"][0]


def test_a_curves_file_has_a_reading_that_is_no_part_of_its_value(tmp_path):
    (tmp_path / "fit.json").write_text(json.dumps({"log_a_design": 12.164, "slope": 3}))
    from_file, given = (SNSettings(curve=each) for each in (tmp_path / "fit.json", {"log_a": 12.164}))
    assert (from_file, hash(from_file), from_file.model_dump()) == (given, hash(given), given.model_dump())
    assert deepcopy(from_file).curve.readings == from_file.curve.readings
    (reading,) = hullfatigue.damage(stress(), curve=tmp_path / "fit.json").summary["readings"]
    assert reading.startswith("fit.json: the design S-N curve of a fit")
    assert reading.endswith("90 MPa at 2 million cycles")


def test_uneven_headings_give_the_damage_of_even_ones_and_say_so():
    damage, warning = found(stress(7.2, UNEVEN))
    assert damage == pytest.approx(found(stress(7.2, np.arange(0.0, 360, 5)))[0], rel=0.01)
    assert "from 4.2% at 0° to 8.3% at 60°" in warning
    assert found(stress(7.2, UNEVEN), heading_shares=dict.fromkeys(UNEVEN, 6.25))[1] == ""


def test_sectors_keep_their_shares_among_uneven_headings():
    shares = dict(zip(UNEVEN, sector_shares(UNEVEN), strict=True))
    assert (shares[0], shares[90], shares[60] / shares[15]) == pytest.approx((0.25, 0.125, 2))


@pytest.mark.parametrize(
    "headings", [HEADINGS, HEADINGS[:7], [180], [0, 180], [-30, 0, 30], np.arange(0, 359, 360 / 7).round(1)]
)
def test_evenly_spaced_headings_have_equal_shares_however_far_they_go(headings):
    assert equal_weights(np.array(headings, float)).tolist() == [1] * len(headings)


def test_a_half_circle_does_not_give_the_other_half_to_its_ends():
    assert equal_weights(UNEVEN[:9]).tolist() == [15, 15, 22.5, 30, 30, 30, 22.5, 15, 15]


def test_mirroring_is_advised_only_where_it_closes_the_circle():
    assert "--symmetric" in found(stress(0, HEADINGS[:7]))[1]
    assert "--symmetric" not in found(stress(0, HEADINGS[5:8]))[1]


@pytest.mark.parametrize("scatter", ["north-atlantic-rev2", {"zone-9": 0.7, "north-atlantic-rev2": 0.3}])
@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"spreading": "cos3"}, "the spectrum is pierson-moskowitz."),
        (REV2 | {"gamma": None}, "the spectrum is jonswap with gamma 3.3."),
        (REV2 | {"spreading": "cos2"}, "but the spreading is cos2."),
    ],
)
def test_rev_2_warns_of_any_other_spectrum_or_spreading(scatter, keys, expected):
    assert expected in found(stress(), scatter=scatter, **keys)[1]


@pytest.mark.parametrize("name", ["damage", "sensitivity", "statistics"])
def test_the_options_that_rev_2_advises_work_in_every_command(command, tmp_path, name):
    headings = {"headings": f"#HEADING {' '.join(map(str, HEADINGS))}", "count": ""}
    file = saved(tmp_path / "spot.rao", hydrostar(stress().omega, (abs(stress().T),), **headings))
    curve = [] if name == "statistics" else ["--curve", "dnv-D"]
    arguments = [name, file, "--scatter", "north-atlantic-rev2", "--json", *curve]
    advice = re.search(r"give (--.*?),", command(*arguments)["warnings"][0])[1]
    assert command(*arguments, *advice.split())["warnings"] == []


def test_a_run_is_advised_in_keys_and_never_in_options():
    def warnings(headings, **keys):
        transfer = checked(stress(0, headings, np.linspace(0.5, 1, 5)))
        return Service.of(Fatigue(scatter="north-atlantic-rev2", **keys), transfer, [1]).warnings()

    advice = warnings(UNEVEN[:9])
    assert len(advice) == 5
    assert not any("--" in each for each in advice)
    assert {"waves.frequencies" in each for each in warnings(HEADINGS, **REV2)} == {True}
