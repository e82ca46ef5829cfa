import json
import re
from pathlib import Path

import numpy as np
import pytest
import Snoopy
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from Snoopy import Spectral

import hullfatigue
from support.commands import launched
from support.decks import THIRD_PARTY
from support.programs import OMEGA, PARTS, POLAR, VALUES, aqwa, hydrostar, saved, wamit

BOX = THIRD_PARTY / "raos" / "aqwa_box1.LIS"
MOMENT = Path(Snoopy.__file__).parent / "Spectral" / "Tests" / "test_data" / "rao" / "B01" / "my_10.rao"
third_party = pytest.mark.skipif(not BOX.exists(), reason="the third-party files are not beside the project")
SERVICE = ("--scatter", "north-atlantic", "--curve", "dnv-D", "--json")
DEEP = OMEGA**2 / 9.81
SHALLOW = np.array([brentq(lambda k, w=w: 9.81 * k * np.tanh(30 * k) - w**2, 1e-4, 1) for w in OMEGA])
POT = ["A ship", " 30.  HBOT", " 1 1  IRAD, IDIFF", " 0", " 0", " 1", " hull.gdf"]
GDF = ["A hull", "50 9.81  ULEN GRAV"]


def assert_has_the_values(transfer, factor=1.0):
    assert transfer.omega.values == pytest.approx(OMEGA, rel=1e-3)
    assert transfer.values.squeeze() == pytest.approx(factor * VALUES, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize(
    "lines",
    [
        hydrostar(),
        hydrostar(columns=PARTS, form="#   COS/SIN"),
        hydrostar(columns=PARTS, form="# Real / Imag"),
        hydrostar(2 * np.pi / OMEGA, axis="#---T(s)------"),
        hydrostar(OMEGA / (2 * np.pi), axis="#--- f [Hz] ---"),
        hydrostar(speed="# Forward speed : 9.7192 knots"),
        hydrostar(speed="# FORWARD SPEED = 18 km/h", depth="# Waterdepth : 0.0"),
        hydrostar(columns=(POLAR[0] * 1e6, POLAR[1]), unit="#UNIT : N/m²/m"),
        hydrostar(limits="0.0 0 0 0 0 0 0 0 0\n-1.0 NaN NaN\nInfinity 0 0 0 0 0 0 0 0"),
        [line.replace("E+", "D+").replace("E-", "D-") for line in hydrostar()],
        [re.sub(r" +-", "-", line) for line in hydrostar()],
        [line if line[0] == "#" else ",".join(line.split()) for line in hydrostar()],
    ],
)
def test_every_form_of_a_hydrostar_file_gives_the_same_values(tmp_path, lines):
    transfer = hullfatigue.read_transfer(saved(tmp_path / "deck.rao", lines, "cp1252"))
    assert_has_the_values(transfer)
    assert transfer.speed.item() == pytest.approx(5, rel=1e-4)
    assert transfer.attrs["warnings"] == []
    assert "5 m/s (9.72 kn)" in transfer.attrs["readings"][0]


@given(
    st.sampled_from([("a.RAO", hydrostar()), ("a.dat", hydrostar()), ("a.4", wamit()), ("a.lis", aqwa())]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n", "  \n"]),
    st.sampled_from([str, str.lower, str.upper, lambda line: line.replace("  ", "\t")]),
)
def test_a_programs_file_reads_the_same_however_it_was_saved(tmp_path_factory, file, encoding, newline, change):
    name, lines = file
    lines = lines if name == "a.dat" else map(change, lines)
    transfer = hullfatigue.read_transfer(saved(tmp_path_factory.getbasetemp() / name, lines, encoding, newline))
    assert_has_the_values(transfer.sel(response="heave") if transfer.sizes["response"] > 1 else transfer)


@given(st.sampled_from([("b.rao", hydrostar()), ("b.4", wamit()), ("b.lis", aqwa())]), st.data())
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path_factory, file, data):
    name, lines = file[0], list(file[1])
    at, column = data.draw(st.integers(0, 14)), data.draw(st.integers(0, 40))
    lines[at] = lines[at][:column] + data.draw(st.sampled_from(["", "*****", "NaN", ",", "-", "1e999", "#", '"']))
    try:
        transfer = hullfatigue.read_transfer(saved(tmp_path_factory.getbasetemp() / name, lines))
    except hullfatigue.InputError as error:
        transfer = None
        fault = str(error)
    assert name in fault if transfer is None else np.isfinite(transfer).all()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (hydrostar(axis="#---we(r/s)---"), "line 8: The frequency is that of encounter"),
        (hydrostar(axis="#---m---------"), "line 8: The first column is 'm'"),
        (hydrostar(axis="#---lambda(m)-"), "first column is 'lambda"),
        (hydrostar(speed="# Forward speed : Fn 0.2"), "line 2: The speed 'Fn 0.2' is not clear"),
        (hydrostar(depth="# Waterdepth : 100 ft"), "line 1: The depth"),
        (hydrostar(count="#NBHEADING 8"), "4 headings, but #NBHEADING says 8"),
        (hydrostar(kind="#RAOTYPE : DRIFT", unit="#UNIT : N/m2"), "It holds DRIFT"),
        (hydrostar(columns=PARTS, form=""), "amplitude is negative. Add the line"),
        (hydrostar(columns=PARTS[:1], form="#COS/SIN"), "not 9 numbers"),
        (hydrostar() + hydrostar()[8:], "line 29: The frequencies start again"),
        (hydrostar() + hydrostar(unit="#UNIT : kPa/m"), "contradicts line 5"),
        (hydrostar(row="0.1 1 1 NaN 1 0 0 0 0"), "line 9: Value 4 of the row is not a number"),
    ],
)
def test_a_hydrostar_file_that_cannot_be_trusted_is_refused(tmp_path, lines, expected):
    with pytest.raises(hullfatigue.InputError, match=f"deck.rao: .*{expected}"):
        hullfatigue.read_transfer(saved(tmp_path / "deck.rao", lines))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (hydrostar(factor="#SCALE 1000"), "'SCALE 1000' (line 9)"),
        (hydrostar(form=""), "taken to be amplitudes and phases"),
        (hydrostar(columns=PARTS), "negative amplitude"),
        (hydrostar(length="# Reference length : 100.0"), "reference length is 100"),
        (hydrostar(gravity="# Gravity acceleration : 32.174"), "gravity is in ft/s²"),
        (hydrostar(kind="#RAOTYPE : PRESSURE", unit="#UNIT : kPa/m"), "holds a pressure"),
    ],
)
def test_what_is_doubtful_in_a_hydrostar_file_is_named(tmp_path, lines, expected):
    (warning,) = hullfatigue.read_transfer(saved(tmp_path / "deck.rao", lines)).attrs["warnings"]
    assert expected in warning


def test_the_depth_sets_the_encounter_frequency(tmp_path):
    """A peak one step wide is met at the frequency of that step."""
    omega = np.array([0.499, 0.5, 0.501])
    peak = np.outer([0, 1, 0], np.ones(4))
    file = saved(tmp_path / "deck.rao", hydrostar(omega, (peak,), depth="# Waterdepth : 30.0"))
    found = hullfatigue.statistics(file, sea_states=["hs=2,tz=9"])
    rate = found.data["short_term"].cycles_per_hour.sel(heading=180).item()
    assert 2 * np.pi * rate / 3600 == pytest.approx(0.5 + 5 * SHALLOW[3], rel=1e-4)
    assert "water 30 m deep" in found.summary["readings"][0]
    assert any("feel the bottom" in warning for warning in found.summary["warnings"])


def test_a_roll_changes_sign_in_the_mirror_whatever_its_files_name(tmp_path):
    half = hydrostar(kind="#RAOTYPE : MOTION\n#COMPONENT : 4", headings="#HEADING 0 60 120 180", unit="#UNIT : deg/m")
    transfer = hullfatigue.read_transfer(saved(tmp_path / "rx.rao", half), symmetric=True, head_seas=0, scale=2)
    assert transfer.sel(heading=60).values == pytest.approx(-transfer.sel(heading=300).values)
    expected = "head seas 0°, so 180° is added to each heading; mirrored to 6 headings; scaled by 2 from deg/m to MPa/m"
    assert transfer.attrs["readings"][0].endswith(expected)


def test_a_given_speed_goes_to_the_files_that_have_none(tmp_path):
    files = [saved(tmp_path / "fast.rao", hydrostar()), saved(tmp_path / "slow.rao", hydrostar(speed=""))]
    assert "State it with --speed" in hullfatigue.read_transfer(files, name="deck").attrs["warnings"][0]
    transfer = hullfatigue.read_transfer(files, name="deck", speed=2)
    assert (transfer.speed.values.tolist(), transfer.attrs["warnings"]) == ([2, 5], [])
    assert [line.partition(":")[0] for line in transfer.attrs["readings"]] == ["fast.rao", "slow.rao"]


@pytest.mark.parametrize(
    ("first", "beside", "keys"),
    [
        (OMEGA, {}, {"wamit_first_column": "frequency", "wamit_length": 50}),
        (50 * DEEP, {}, {"wamit_first_column": "wavenumber", "wamit_length": 50}),
        (OMEGA, {"SHIP.CFG": ["! IPEROUT=1", " iperout = 2  (rad/s)"], "ship.gdf": GDF}, {}),
        (2 * np.pi / OMEGA, {"ship.cfg": ["IPERIN=2"], "ship.gdf": GDF}, {}),
        (50 * DEEP, {"config.wam": ["IPEROUT=3"], "ship.mmx": ["Gravity: 32.185  Length scale: 164.042"]}, {}),
        (
            50 * SHALLOW,
            {"fnames.wam": ["a.cfg", "a.pot", "ship.frc"], "a.cfg": ["IPEROUT=4"], "a.pot": POT, "hull.gdf": GDF},
            {},
        ),
        (
            50 * SHALLOW,
            {
                "ship.out": ["Gravity: 9.81  Length scale: 50.0", "Water depth: 30.0  Water density: 1025"]
                + [f" Wave period (sec) = {period:.6E}" for period in 2 * np.pi / OMEGA]
            },
            {},
        ),
    ],
)
def test_wamits_first_column_and_length_come_from_its_run_or_the_user(tmp_path, first, beside, keys):
    for name, lines in beside.items():
        saved(tmp_path / name, lines)
    transfer = hullfatigue.read_transfer(saved(tmp_path / "ship.4", wamit(first, 50)), **keys)
    assert_has_the_values(transfer.sel(response="heave"))
    assert_has_the_values(transfer.sel(response="pitch"))
    assert transfer.attrs["warnings"] == []


def test_a_title_can_name_wamits_first_column(tmp_path):
    file = saved(tmp_path / "ship.4", ["# omega beta i mod pha re im", *wamit(OMEGA)])
    assert_has_the_values(hullfatigue.read_transfer(file, responses="heave"))


@pytest.mark.parametrize("first", [OMEGA, 100 * DEEP, 600 * DEEP])
def test_a_first_column_that_may_not_be_periods_is_named(tmp_path, first):
    transfer = hullfatigue.read_transfer(saved(tmp_path / "ship.4", wamit(first)), responses="heave")
    assert "may hold frequencies or wavenumbers" in transfer.attrs["warnings"][0]


def test_the_advice_on_a_wamit_file_works(command, tmp_path):
    def damage(first, *options):
        file = saved(tmp_path / "ship.4", wamit(first))
        return command("damage", file, *SERVICE, "--response", "pitch", "--scale", 1, *options)

    doubted = " ".join(damage(OMEGA)["warnings"])
    assert "--set wamit_first_column=" in doubted
    assert "--set wamit_length=" in doubted
    followed = damage(OMEGA, "--set", "wamit_first_column=frequency", "--set", "wamit_length=1")
    assert followed["warnings"] == []
    expected = damage(2 * np.pi / OMEGA)["hot_spots"]["pitch"]["damage"]
    assert followed["hot_spots"]["pitch"]["damage"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("lines", "keys", "expected"),
    [
        (wamit(DEEP), {"wamit_first_column": "wavenumber"}, "times ULEN, which is not known"),
        (wamit(DEEP), {"wamit_first_column": "finite-depth-wavenumber", "wamit_length": 1}, "need the depth"),
        ([" WAMIT Numeric Output -- Filename  ship.3   1-Mar-2020", *wamit()], {}, "exciting forces"),
        (["10 0 3 5.0 0.0 1.0 1.0"], {}, "line 1: The modulus is not that of"),
        (["10 0 90 3 1.0 0.0 1.0 0.0"], {}, "line 1: The row is not 7 numbers"),
    ],
)
def test_a_wamit_file_that_cannot_be_trusted_is_refused(tmp_path, lines, keys, expected):
    with pytest.raises(hullfatigue.InputError, match=f"ship.4: .*{expected}"):
        hullfatigue.read_transfer(saved(tmp_path / "ship.4", lines), **keys)


@pytest.mark.parametrize("by", ["PERIOD/FREQUENCY", "DIRECTION"])
def test_an_aqwa_listing_gives_each_structures_motions_in_si_units(tmp_path, by):
    speeds = ["     1FWDS   20          16.404", "     DECK  6.2", "     2FWDS               16.404"]
    speeds += [" JOB TITLE : FORWARD SPEED = 10"]
    transfer = hullfatigue.read_transfer(saved(tmp_path / "a.LIS", aqwa(2, 32.174, speeds, by)))
    assert_has_the_values(transfer.sel(response="structure_1.heave"))
    assert_has_the_values(transfer.sel(response="structure_2.pitch"), 2 * np.pi / 180 / 0.3048)
    assert (transfer.speed.item(), transfer.depth.item()) == pytest.approx((5, 300), rel=1e-3)
    assert transfer.attrs["warnings"] == []


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (aqwa()[:4], "no table 'R.A.O.S"),
        ([line.replace("FREQ   DIR", "FREQ ENC.FREQ DIR") for line in aqwa()], "line 8: The RAOs' columns"),
        ([line.replace("   20.0000", "**********") for line in aqwa()], "line 17: "),
        (aqwa()[:40], "no value for 'surge'"),
    ],
)
def test_an_aqwa_listing_that_cannot_be_trusted_is_refused(tmp_path, lines, expected):
    with pytest.raises(hullfatigue.InputError, match=f"a.LIS: .*{expected}"):
        hullfatigue.read_transfer(saved(tmp_path / "a.LIS", lines))


@third_party
def test_a_real_aqwa_box_follows_long_waves():
    box = hullfatigue.read_transfer(BOX).squeeze()
    assert abs(box.sel(response="pitch", heading=180, omega=1.0).item()) == pytest.approx(np.radians(9.2405))
    long, wavenumber = box.sel(omega=0.1), 0.00386  # the listing's own, in 70 m of water
    along, across = (part(np.radians(box.heading.values)) for part in (np.cos, np.sin))
    slope = 0.75 * wavenumber  # its four bottom panels, with pressure at their centres, give 3/4 of the moment
    assert long.sel(response="heave").values == pytest.approx(np.ones(4), abs=1e-3)
    assert long.sel(response="surge").values == pytest.approx(1j * along / np.tanh(70 * wavenumber), abs=0.02)
    assert long.sel(response="pitch").values == pytest.approx(-1j * slope * along, abs=0.01 * slope)
    assert long.sel(response="roll").values == pytest.approx(1j * slope * across, abs=0.01 * slope)


@pytest.mark.parametrize(
    ("file", "response", "expected"),
    [
        (
            MOMENT,
            "my_10",
            "61 frequencies from 0.0366 to 2.231 rad/s; 73 headings from 0° to 360°; speed 2.57 m/s (5 kn)",
        ),
        pytest.param(BOX, "heave", "AQWA listing in m", marks=third_party),
        pytest.param(THIRD_PARTY / "flexible_barge" / "barge.4", "heave", "ULEN 1 m (barge.mmx)", marks=third_party),
    ],
)
def test_a_programs_own_file_is_read_in_a_new_process(file, response, expected):
    out, _ = launched("statistics", file, "--response", response, "--json").communicate()
    assert expected in json.loads(out)["readings"][0]


def test_hydrostars_own_file_reads_as_snoopy_reads_it():
    theirs = Spectral.Rao(str(MOMENT)).cvalues[:-1, :, 0].conj()
    assert hullfatigue.read_transfer(MOMENT).values.squeeze() == pytest.approx(theirs)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("ship.3", "10 0 3 1 0 1 0", "WAMIT's exciting forces.*Give the run's .4 file"),
        ("ship.out", "   WAMIT  Version 7.2", "WAMIT's other files"),
        ("RAO.tec", 'VARIABLES="w"', "Nemoh"),
        ("G1.SIF", "IDENT", "Sesam results"),
        ("input.re1", "MOTION TRANSFER FUNCTIONS", "ShipX.*--head-seas 0"),
        ("raos.txt", "*** OrcaFlex Displacement RAO Start ***", "OrcaFlex"),
        ("out00001.txt", " *   *** MOSES ***   *", "MOSES"),
        ("ANALYSIS.AH1", "GENERAL", "AQWA's databases.*LIS"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, text, expected):
    with pytest.raises(hullfatigue.InputError, match=f"{name}: It looks like .*{expected}"):
        hullfatigue.read_transfer(saved(tmp_path / name, [text]))


def test_capytaines_netcdf_is_named_and_the_table_that_is_advised_is_read(tmp_path):
    xr.Dataset({"added_mass": ("omega", OMEGA)}).to_netcdf(tmp_path / "hull.nc", engine="h5netcdf")
    with pytest.raises(
        hullfatigue.InputError, match=r"Capytaine.*columns heading_deg, omega_rad_s, amplitude and unit"
    ):
        hullfatigue.read_transfer(tmp_path / "hull.nc")
    table = saved(tmp_path / "heave.csv", ["heading_deg,omega_rad_s,amplitude,unit", "0,0.5,1,m/m", "0,1,0.5,m/m"])
    assert hullfatigue.read_transfer(table).unit.item() == "m/m"


def test_a_runs_folder_has_a_reading_too(quick):
    (reading,) = hullfatigue.read_transfer(quick.folder, responses="heave").attrs["readings"]
    assert reading.startswith("quick: a run's folder")
    assert "1 response ('heave') in m/m; 15 frequencies from 0.3 to 2.4 rad/s; 8 headings" in reading
