import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Snoopy import Spectral

import hullfatigue
from hullfatigue.readers import transfer_table
from support.decks import THIRD_PARTY
from support.seas import snoopy_rao, stress

SPOT = stress(7.2, np.arange(0.0, 360, 45), np.linspace(0.2, 2.4, 12))
CASES = [
    (float(h), float(w), complex(SPOT.sel(heading=h, omega=w))) for h in SPOT.heading.values for w in SPOT.omega.values
]
OURS = "response,loading,speed_m_s,heading_deg,omega_rad_s,real,imag,unit"
ROWS = [f"'=spot,design,7.2,{h},{w},{v.real},{v.imag},MPa/m" for h, w, v in CASES]
SERVICE = ("--scatter", "world-wide", "--curve", "dnv-E")
WAMIT = THIRD_PARTY / "raos" / "wamit_example.4"


def saved(folder, lines, name="spot.csv", encoding="utf-8"):
    (folder / name).write_text("\n".join(lines) + "\n", encoding)
    return folder / name


def assert_is_spot(transfer):
    assert transfer.speed.item() == pytest.approx(7.2, rel=1e-4)
    assert transfer.heading.values == pytest.approx(SPOT.heading.values)
    assert transfer.omega.values == pytest.approx(SPOT.omega.values, rel=1e-4)
    assert abs(transfer.values.squeeze()) == pytest.approx(abs(SPOT.values), rel=1e-4)


def test_the_command_gives_the_damage_of_the_array(command, tmp_path):
    file = saved(tmp_path, [OURS, *ROWS])
    found = command("damage", file, *SERVICE, "--years", 20, "--at-sea", 0.5, "--json", "--out", tmp_path / "out")
    expected = hullfatigue.damage(SPOT, scatter="world-wide", curve="dnv-E", design_life_years=20, at_sea=0.5)
    assert found["hot_spots"]["=spot"]["damage"] == pytest.approx(expected.data["damage"].damage.item())
    assert found["warnings"] == []
    assert "\n'=spot," in (tmp_path / "out" / "damage.csv").read_text()
    assert "=spot" in command("damage", file, *SERVICE, "--set", "mean_stress=-20")


def test_the_other_commands_print_their_tables(command, tmp_path):
    file = saved(tmp_path, [OURS, *ROWS])
    assert len(command("sensitivity", file, "--curve", "dnv-E", "--json")["rows"]) == 4 * 2 * 2 * 3
    assert "dirlik" in command("sensitivity", file, *SERVICE, "--correction", "dirlik", "--correction", "none")
    assert "peaks exceed 30" in command("statistics", file, "--sea", "hs=2,tz=6.5", "--level", "=spot=30")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--years", "-3"], "error: --years: -3 years is outside"),
        (["--correction", "dirlick"], "error: --correction: 'dirlick' is not known. Did you mean 'dirlik'?"),
        (["--set", "mean_stres=3"], "error: --set mean_stres: This key is not known"),
        (["--speed-shares", "0.5,0.4"], "error: --speed-shares: The shares add up to 0.9"),
        (["--speed", "3"], "spot.csv: It gives its own speeds"),
    ],
)
def test_a_bad_option_is_named(command, tmp_path, options, expected):
    assert command("damage", saved(tmp_path, [OURS, *ROWS]), *SERVICE, *options, "--json", status=2) == ""
    assert expected in command.errors


@given(
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), (" ", ".")]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
    st.randoms(use_true_random=False),
)
def test_our_table_reads_the_same_however_it_was_saved(tmp_path_factory, marks, encoding, random):
    rows = [random.choice([row, row.upper()]) for row in random.sample(ROWS, len(ROWS))]
    lines = [line.translate(str.maketrans(",.", "".join(marks))) for line in (OURS.upper(), *rows[:9], "", *rows[9:])]
    assert_is_spot(
        hullfatigue.read_transfer(saved(tmp_path_factory.getbasetemp(), ["Coque n° 7", *lines], encoding=encoding))
    )


def test_names_in_a_code_page_are_read_with_a_warning(tmp_path):
    transfer = hullfatigue.read_transfer(
        saved(tmp_path, [OURS, *(row.replace("=spot", "é") for row in ROWS)], encoding="cp1252")
    )
    assert transfer.response.item() == "'é"
    assert "read as Windows-1252" in transfer.attrs["warnings"][0]


def test_long_tables_are_read_the_same_by_the_fast_reader(tmp_path, monkeypatch):
    monkeypatch.setattr(transfer_table, "LONG_TABLE", 1)
    with pytest.raises(hullfatigue.InputError, match="line 3: 'nan' under 'real'"):
        hullfatigue.read_transfer(saved(tmp_path, [OURS, ROWS[0], "a,b,0,0,1,nan,0,MPa/m"]))
    monkeypatch.setattr(transfer_table, "numbers", None)
    transfer = hullfatigue.read_transfer(saved(tmp_path, [OURS, *ROWS]))
    assert transfer.response.item() == "=spot"
    assert transfer.values.squeeze() == pytest.approx(SPOT.values)


def test_amplitude_and_phase_in_other_units_and_another_convention(tmp_path):
    rows = [f"13.9957,{(h + 180) % 360},{2 * np.pi / w},{abs(v) * 1000},{np.angle(v, True)}" for h, w, v in CASES]
    file = saved(tmp_path, ["Speed,Heading (°),Period (s),Amplitude,Phase", "kn,deg,s,kPa/m,deg", *rows])
    assert_is_spot(hullfatigue.read_transfer(file, head_seas=0))
    assert "180° is taken to be head seas" in hullfatigue.damage(file).summary["warnings"][0]


def test_a_grid_of_amplitudes_with_both_0_and_360(tmp_path):
    rows = [
        " ".join(map(str, [w, *each, each[0]])) for w, each in zip(SPOT.omega.values, abs(SPOT.values.T), strict=True)
    ]
    file = saved(tmp_path, ["omega 0 45 90 135 180 225 270 315 360", *rows])
    assert_is_spot(hullfatigue.read_transfer(file, speed=7.2))
    assert "gives no speed" in hullfatigue.damage(file).summary["warnings"][0]


def test_headings_are_mirrored_only_when_declared(tmp_path):
    file = saved(tmp_path, [OURS, *ROWS[: 5 * 12]])
    assert hullfatigue.read_transfer(file).sizes["heading"] == 5
    mirrored = hullfatigue.read_transfer(file, symmetric=True).squeeze()
    assert mirrored.values == pytest.approx(SPOT.values[[0, 1, 2, 3, 4, 3, 2, 1]])


def test_a_hydrostar_file_reads_as_snoopy_reads_it(command, tmp_path):
    snoopy_rao(SPOT).write(str(tmp_path / "moment.rao"))
    transfer = hullfatigue.read_transfer(tmp_path / "moment.rao")
    assert_is_spot(transfer)
    theirs = Spectral.Rao(str(tmp_path / "moment.rao")).cvalues[:8, :, 0]
    assert transfer.values.squeeze() == pytest.approx(theirs.conj())
    command("damage", tmp_path / "moment.rao", *SERVICE, status=2)
    assert "moment.rao: No response is a stress" in command.errors
    found = command("damage", tmp_path / "moment.rao", *SERVICE, "--scale", 2, "--json")["hot_spots"]["moment"]
    expected = hullfatigue.damage(2 * SPOT, scatter="world-wide", curve="dnv-E").data["damage"].damage.item()
    assert found["damage"] == pytest.approx(expected, rel=1e-3)


def test_wamit_rotations_are_divided_by_its_length(tmp_path):
    rows = [f"{period} 180 {mode} 5.0 53.13 3.0 4.0" for period in (-1, 10, 5) for mode in (3, 5)]
    transfer = hullfatigue.read_transfer(saved(tmp_path, [" WAMIT Numeric Output", *rows], "ship.4"), wamit_length=10)
    assert transfer.omega.values == pytest.approx([np.pi / 5, 2 * np.pi / 5])
    assert transfer.sel(response=["heave", "pitch"]).values[..., 0].ravel() == pytest.approx([3 - 4j, 0.3 - 0.4j])


@pytest.mark.skipif(not WAMIT.exists(), reason="the third-party files are not beside the project")
def test_a_real_wamit_file_gives_its_own_moduli():
    assert abs(hullfatigue.read_transfer(WAMIT).values.ravel()) == pytest.approx(np.loadtxt(WAMIT)[:, 3], rel=1e-5)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([OURS, *ROWS, ROWS[3]], "line 98: '=spot' at 7.2 m/s, 0° and 0.8 rad/s is on line 5 too"),
        ([OURS, *ROWS[:20], *ROWS[21:]], "no value for '=spot' at 7.2 m/s, 45° and 1.8 rad/s"),
        ([OURS, *ROWS[:-1]], "no value for '=spot' at 7.2 m/s, 315° and 2.4 rad/s"),
        ([OURS, ROWS[0], ROWS[1].replace("0.4", "-0.4", 1)], "line 3: The omega -0.4 is outside"),
        (["heading,frequency,amplitude", "0,1,1"], "unit of 'frequency' is not clear"),
        (["heading,omega_e,amplitude", "0,1,1"], "that of encounter"),
        (["heading,omega,amplitude", "0,1,1", "0,2,-1"], "line 3: The amplitude -1 is negative"),
        (["omega,0,360", "1,1,1", "2,1,2"], "0° and 360° are one heading"),
        ([OURS], "no rows"),
    ],
)
def test_a_faulty_table_is_refused_by_file_and_line(tmp_path, lines, expected):
    with pytest.raises(hullfatigue.InputError, match=f"spot.csv: .*{expected}"):
        hullfatigue.read_transfer(saved(tmp_path, lines))


@pytest.mark.parametrize("options", [(), ("--scale", 0.006894757)])
def test_psi_are_converted_once_with_or_without_a_scale(command, tmp_path, options):
    rows = [f"7.2,{h},{w},{abs(v) / 0.006894757},psi/m" for h, w, v in CASES]
    file = saved(tmp_path, ["speed_m_s,heading_deg,omega_rad_s,amplitude,unit", *rows])
    found = command("damage", file, *SERVICE, *options, "--json")["hot_spots"]["spot"]["damage"]
    expected = hullfatigue.damage(SPOT, scatter="world-wide", curve="dnv-E").data["damage"].damage.item()
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("noted", "given"), [(0, 0), (0, 180), (180, 0), (180, 180)])
def test_a_title_on_head_seas_warns_only_if_the_option_differs(command, tmp_path, noted, given):
    rows = [f"7.2,{h},{w},{abs(v)}" for h, w, v in CASES]
    file = saved(tmp_path, [f"Head seas = {noted} deg", "speed_m_s,heading_deg,omega_rad_s,amplitude", *rows])
    warnings = command("damage", file, *SERVICE, "--head-seas", given, "--json")["warnings"]
    assert any(f"--head-seas {noted} must be given" in each for each in warnings) == (noted != given)
