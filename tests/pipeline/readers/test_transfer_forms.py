"""One stress transfer function in many forms of table. None may be misread in silence."""

import numpy as np
import pytest

from hullfatigue.readers.cases import stress_factor
from hullfatigue.readers.transfer_table import read_transfer_table
from support.forms import Form, listed

HEADINGS, OMEGAS = np.array([0.0, 90.0, 180.0]), np.array([0.4, 0.8, 1.2, 1.6])
GRID = np.array([[3.0, 5.5, 7.25], [10.5, 14.0, 21.0], [4.5, 6.0, 8.5], [1.5, 2.0, 2.5]])  # MPa/m
H, W, A = np.repeat(HEADINGS, 4), np.tile(OMEGAS, 3), GRID.T.ravel()
KSI, SPEED = 6.894757, 14 * 1852 / 3600
ONES = np.ones(12)


def grid(header="omega,0,90,180", side=OMEGAS, cells=GRID):
    return listed(header, side, *cells.T)


def values(title, amplitudes, above="", below="", **keys):
    return Form(above + listed(f"heading,omega,{title}", H, W, amplitudes) + below, **keys)


def blocks(title):
    return "".join(
        title.format(h) + "\n" + listed("omega,amplitude", OMEGAS, GRID[:, at]) for at, h in enumerate(HEADINGS)
    )


PAIRS = np.column_stack([each for column in GRID.T for each in (column, np.full(4, -30.0))])
FORMS = {
    "ksi for each foot": values("Amplitude (ksi/ft)", A / KSI * 0.3048),
    "psi per foot in the title": values(
        "amplitude", A / KSI * 304.8, above="Stress in psi per foot of wave amplitude\n"
    ),
    "ksi alone": values("Stress (ksi)", A / KSI, warns="ksi/m or ksi/ft"),
    "pascals in a note below": values("RAO", A * 1e6, below="Note: values in Pa/m\n"),
    "a commented unit": values("amplitude", A * 1e3, above="# unit: kPa/m\n"),
    "kN/m² for each metre": values("Stress [kN/m2/m]", A * 1e3),
    "N/mm² in snake case": values("stress_n_mm2_per_m", A),
    "kgf/cm²": values("Amplitude (kgf/cm²/m)", A / 0.0980665),
    "a model's centimetres": values("Amplitude (MPa/cm)", A / 100),
    "units in the cells": values("amplitude", [f"{each * 1e3} kPa" for each in A]),
    "a column of units": Form(listed("heading,omega,amplitude,unit", H, W, A / KSI * 0.3048, ["ksi/ft"] * 12)),
    "a factor before the unit": values("Amplitude (10^6 Pa/m)", A),
    "a factor in the title's unit": Form("Stress RAO (10³ kPa/m)\n" + grid()),
    "a bare factor": values("Amplitude x10^3", A / 1e3, warns="multiplied by 1000"),
    "a bare factor in the title": Form("Values ×10^-2\n" + grid(cells=GRID * 100), told="line 1 says"),
    "an unknown unit in the title": Form("Stress RAO (tsi/ft)\n" + grid(), told="tsi/ft"),
    "a moment by the title": Form("Vertical bending moment (kNm/m)\n" + grid(), told="line 1 says"),
    "a motion by the title": Form("Heave RAO (m/m)\n" + grid(), told="line 1 says"),
    "a moment by its column": values("Amplitude (kNm/m)", A, told="kNm/m is no stress"),
    "two units in the titles": Form("Stress (ksi/m)\nStress (MPa/m)\n" + grid(), told="line 1 says"),
    "range per wave height": values("Stress range per wave height", A),
    "range per wave amplitude": values("Stress range per wave amplitude", 2 * A),
    "range per wave amplitude by the title": Form(
        "Stress range per unit wave amplitude (MPa/m)\n" + grid(cells=2 * GRID)
    ),
    "amplitude per wave height": values("Stress amplitude (MPa per m wave height)", A / 2),
    "a wave of two metres": values("Stress (MPa)", 2 * A, above="Wave amplitude = 2 m\n", told="not divided"),
    "for two metres by the title": Form("Stress per 2 m wave\n" + grid(cells=2 * GRID), told="not divided"),
    "for each foot by the title": Form("Stress per foot of wave\n" + grid(cells=0.3048 * GRID)),
    "double amplitude by the title": Form("Double amplitude\n" + grid(), warns="range per wave height"),
    "for each radian of slope": values("Amplitude (MPa/rad)", A, told="not the transfer function"),
    "periods under a frequency's title": Form("Periods in s\n" + grid(side=2 * np.pi / OMEGAS), told="title them so"),
    "knots across the top": Form(grid("omega,0 kn,10 kn,20 kn"), told="No header"),
    "squared": values("|RAO|^2", A**2, told="not the transfer function"),
    "decibels": values("Magnitude (dB)", 20 * np.log10(A), told="not the transfer function"),
    "RMS by the title": Form("RMS stress\n" + grid(cells=GRID / 2**0.5), told="RMS"),
    "hertz": Form(listed("Heading (deg),Frequency (Hz),Stress", H, W / 2 / np.pi, A)),
    "hertz by the title": Form("Frequencies in Hz\n" + grid("freq,0,90,180", OMEGAS / 2 / np.pi)),
    "periods": Form(grid("T [s],0°,90°,180°", 2 * np.pi / OMEGAS)),
    "period and omega": Form(listed("Period,Omega,0,90,180", (2 * np.pi / OMEGAS).round(1), OMEGAS, *GRID.T)),
    "both frequencies": Form(listed("heading,Wave freq. (rad/s),Enc. freq. (rad/s),amplitude", H, W, 1.3 * W, A)),
    "encounter frequency": Form(listed("heading,Frequency of encounter (rad/s),amplitude", H, W, A), told="encounter"),
    "encounter frequency in a grid": Form(grid("ωe,0,90,180"), told="encounter"),
    "encounter frequency by the title": Form("Stress against encounter frequency\n" + grid(), told="encounter"),
    "a scaled frequency": Form(grid("omega*sqrt(L/g),0,90,180", 4 * OMEGAS), told="is not clear"),
    "wave lengths": Form(grid("lambda/L,0,90,180"), told="No header"),
    "headings in radians": Form(listed("heading (rad),omega,amplitude", np.radians(H), W, A)),
    "radians unsaid": Form(listed("heading,omega,amplitude", np.radians(H), W, A), told="radians"),
    "named headings": Form(grid("ω (rad/s),β=0°,β=90°,β=180°")),
    "headings as words": Form(grid("omega,following,beam,head"), told="No header"),
    "head seas at zero": Form("Heading: 0 = head seas, 180 = following\n" + grid(), told="--head-seas 0"),
    "head seas at 180": Form("180 deg = head seas, 0 deg = following seas\n" + grid()),
    "a corner that names both": Form(grid("Period (s) \\ Heading (deg),0,90,180", 2 * np.pi / OMEGAS)),
    "headings down the side": Form(grid("heading\\omega,0.4,0.8,1.2,1.6", HEADINGS, GRID.T)),
    "a corner the other way round": Form(grid("omega\\heading,0.4,0.8,1.2,1.6", HEADINGS, GRID.T)),
    "periods across the top": Form(
        grid("Heading," + ",".join(f"{2 * np.pi / w:.4f} s" for w in OMEGAS), HEADINGS, GRID.T)
    ),
    "an unnamed top": Form(grid("heading,0.4,0.8,1.2,1.6", HEADINGS, GRID.T), told="heading.omega"),
    "speeds across the top": Form(grid("omega\\speed,0,10,20"), told="not of waves and headings"),
    "merged headings over pairs": Form(grid("omega,0,,90,,180,\n,Amp,Phase,Amp,Phase,Amp,Phase", cells=PAIRS)),
    "pairs in one row": Form(grid("omega,amp_0,phase_0,amp_90,phase_90,amp_180,phase_180", cells=PAIRS)),
    "pairs with no titles": Form(grid("omega,0,0,90,90,180,180", cells=PAIRS), told="given twice"),
    "a row of units in ksi": Form(grid("omega,0,90,180\nrad/s,ksi/m,ksi/m,ksi/m", cells=GRID / KSI)),
    "a unit in the corner": Form(grid("omega \\ stress (kPa/m),0,90,180", cells=GRID * 1e3)),
    "a column of maxima": Form(listed("omega,0,90,180,Max", OMEGAS, *GRID.T, GRID.max(axis=1)), warns="'Max'"),
    "a row of maxima": Form(grid() + "Max,10.5,14,21\n", told="'Max'"),
    "a block for each heading": Form(blocks("Heading = {:g} deg")),
    "a second table in other units": Form(
        blocks("Heading = {:g} deg").replace("Heading = 180", "In ksi/m\nHeading = 180"), told="ksi"
    ),
    "real and imaginary parts": Form(listed("beta,w,Re (kPa/m),Im", H, W, 600 * A, -800 * A)),
    "a phase in radians": Form(listed("Wave direction,Circular frequency,Modulus,Phase angle [rad]", H, W, A, ONES)),
    "two rows of titles": Form(
        listed("Wave,Wave,Stress,Stress\nheading,frequency,amplitude,phase\n(deg),(rad/s),(MPa/m),(deg)", H, W, A, ONES)
    ),
    "Chinese": Form(listed("浪向(°),圆频率(rad/s),应力幅值(MPa/m),相位(°)", H, W, A, ONES), encoding="gbk"),
    "Korean": Form(listed("입사각,주기(초),응력 진폭", H, 2 * np.pi / W, A), encoding="euc-kr"),
    "German": Form(
        listed("Richtung [Grad];Kreisfrequenz [rad/s];Spannung [N/mm²]", H, W, A, separator=";").replace(".", ",")
    ),
    "Russian": Form(
        listed("Курсовой угол, град;Частота, рад/с;Амплитуда, МПа/м", H, W, A, separator=";"), encoding="cp1251"
    ),
    "a design speed in the title": Form("Design speed 22 kn\n" + grid(), warns="check that --speed agrees"),
    "a ratio of lengths by the title": Form("RAO (m/m)\n" + grid(), told="line 1 says"),
    "a Froude number": Form(listed("Fn,heading,omega,amplitude", 0.2 * ONES, H, W, A), told="'Fn'"),
}
SPEEDS = {
    "knots": Form(listed("V (knots),heading,omega,amplitude", 14 * ONES, H, W, A)),
    "knots in the cells": Form(listed("speed,heading,omega,amplitude", ["14 kn"] * 12, H, W, A)),
    "knots by the title": Form("Speeds in knots\n" + listed("speed,heading,omega,amplitude", 14 * ONES, H, W, A)),
    "km/h": Form(listed("Speed [km/h],heading,omega,amplitude", 3.6 * SPEED * ONES, H, W, A)),
    "an unknown unit": Form(listed("speed_mph,heading,omega,amplitude", 16.1 * ONES, H, W, A), told="is not clear"),
    "in the title": Form("Forward speed = 14 kn\n" + grid()),
    "in each block's title": Form(blocks("Speed 14 kn, heading {:g}")),
}


def read(path):
    frame, warnings = read_transfer_table(path)
    frame = frame.sort_values(["heading", "omega"])
    others = [f"{unit} is no stress" for unit in set(frame.unit) if not stress_factor(unit)]
    frame["value"] *= [stress_factor(unit) or 1 for unit in frame.unit]
    return [*frame.heading, *frame.omega, *frame.value.abs(), *frame.get("speed", [])], warnings + others


@pytest.mark.parametrize("name", FORMS)
def test_a_form_is_read_right_or_the_user_is_told(tmp_path, name):
    FORMS[name].check(tmp_path / "spot.csv", read, [*H, *W, *A])


@pytest.mark.parametrize("name", SPEEDS)
def test_a_speed_is_read_right_or_the_user_is_told(tmp_path, name):
    SPEEDS[name].check(tmp_path / "spot.csv", read, [*H, *W, *A, *SPEED * ONES])
