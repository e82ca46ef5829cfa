"""One series of fatigue tests in many forms. None may be misread in silence."""

import numpy as np
import pytest

from hullfatigue.readers.fatigue_tests import read_tests
from support.forms import Form, lines, listed

S, N = np.array([200.5, 160.0, 120.0, 90.0, 70.0]), np.array([251_000, 520_000, 1_250_000, 3_100_000, 8_400_000])
KSI = S / 6.894757


def marks(failed, stopped):
    return [failed] * 4 + [stopped]


def outcome(title, failed, stopped, **keys):
    return Form(listed(f"S (MPa);N;{title}", S, N, marks(failed, stopped), separator=";"), **keys)


def stresses(title, values, above="", below="", **keys):
    return Form(above + listed(f"{title},N,run_out", values, N, FLAGS) + below, **keys)


def lives(title, values, above="", **keys):
    return Form(above + listed(f"S,{title},run_out", S, values, FLAGS), **keys)


FLAGS = marks(0, 1)
FORMS = {
    "Chinese": Form(
        listed("试件编号,应力范围/MPa,循环次数/万次,是否断裂", range(5), S, N / 1e4, marks("是", "否")), encoding="gbk"
    ),
    "Chinese amplitudes": Form(listed("應力幅(MPa),壽命,備註", S / 2, N, marks("", "未斷")), encoding="big5"),
    "Japanese": Form(listed("応力範囲 (N/mm2),破断繰返し数,備考", S, N, marks("", "未破断")), encoding="shift-jis"),
    "Korean": Form(listed("응력범위(MPa),반복횟수,비고", S, N, marks("파단", "미파단")), encoding="euc-kr"),
    "Russian": Form(
        listed('"Размах напряжений, МПа",N·10^-3,Результат', S, N / 1e3, marks("разрушился", "не разрушился")),
        encoding="cp1251",
    ),
    "German": Form(
        listed(
            "Probe,Spannungsamplitude [N/mm²],Lastspielzahl,Bemerkung",
            range(5),
            S / 2,
            N,
            marks("Bruch", "Durchläufer"),
        ),
        encoding="cp1252",
    ),
    "Norwegian": outcome("Resultat", "brudd", "ikke brudd"),
    "Dutch": outcome("Opmerking", "breuk", "geen breuk"),
    "French": outcome("Résultat", "rompue", "non rompue", encoding="cp1252"),
    "Italian": outcome("Esito", "rottura", "nessuna rottura"),
    "Spanish": outcome("Resultado", "rotura", "sin rotura"),
    "Portuguese": outcome("Resultado", "rompeu", "não rompeu"),
    "Polish": outcome("Wynik", "pęknięcie", "brak pęknięcia", encoding="cp1250"),
    "Finnish": outcome("Tulos", "murtui", "ei murtunut"),
    "Turkish": outcome("Sonuç", "kırıldı", "kırılmadı", encoding="cp1254"),
    "a language that is not known": outcome("Ghi chú", "", "không gãy", told="'Ghi chú'"),
    "a remark that is not known": outcome("Remarks", "", "removed from rig", told="line 6 was counted as a failure"),
    "a status that is not known": outcome("Status", "failed", "OK", told="'OK' under 'Status'"),
    "a status of ones and zeros": outcome("Status", 1, 0, told="'1' under 'Status'"),
    "no crack": outcome("Comments", '"cracked, not at the toe"', "no visible crack"),
    "an arrow": outcome("Note", "", "→"),
    "ticks for failures": outcome("Failed", "x", "", told="line 6 was counted as a failure"),
    "a title that denies": outcome("Not broken", "no", "yes"),
    "a legend in the title": outcome("Run-out (Y/N)", "N", "Y"),
    "a legend with no brackets": outcome("Failed yes/no", "yes", "no"),
    "a legend that turns the title round": outcome("Failure (0 = failed, 1 = run-out)", 0, 1, told="does not say"),
    "a title that names the columns": Form("Stress range, cycles\n" + listed("#,S,N,run_out", range(5), S, N, FLAGS)),
    **{
        word: outcome("Status", "failed", word)
        for word in ("failure not observed", "hasn't failed", "破断しない", "파단 안함")
    },
    "a failure elsewhere": outcome("Status", "failed not at the toe", "failure-free"),
    "a denial that is not known": outcome("Status", "failed", "failure absent", told="was read as a failure"),
    "letters under a harmless title": outcome("Specimen type", "F", "R", told="marked no run-outs"),
    "survived": outcome("Survived?", "FALSE", "TRUE"),
    "a dash for the crack's site": outcome("Crack location", "toe", "-", told="line 6 was counted as a failure"),
    "a run-out under an unknown title": outcome("Xyz", "", "runout", warns="'Xyz'"),
    "a run-out in the name": Form(listed("Specimen,S,N", ["RO-1", "B", "C", "D", "E (run-out)"], S, N)),
    "a run-out beside its cycles": Form(listed("S,N", S, [*N[:4], "8400000 (run-out)"])),
    "at least": Form(listed("S,N", S, [*N[:4], "≥8.4×10⁶"])),
    "a footnote": Form(listed("S,N", S, [*N[:4], "8400000*"]) + "* did not fail\n"),
    "a footnote on the name": Form(listed("Test,S,N", [*"ABCD", "E†"], S, N) + "\n† Test stopped, no crack found\n"),
    "a star with no footnote": Form(listed("S,N", S, [*N[:4], "8400000*"]), told=r"mark \* on line 6"),
    "a star, with the note that is advised": Form(listed("S,N", S, [*N[:4], "8400000*"]) + "* run-out\n"),
    "brackets": Form(listed("S,N", S, [*N[:4], "(8400000)"]), told="not a number"),
    "run-outs under a subtitle": Form(
        listed("S,N", S[:4], N[:4]) + "Run-outs\n70,8400000\n", told="line 6 says 'Run-outs'"
    ),
    "run-outs in a note": Form(listed("S,N", S, N) + "The last test did not fail\n", told="line 7 says"),
    "a limit in the title": Form("Run-out at 10^7 cycles\n" + listed("S,N,RO", S, N, FLAGS)),
    "an unmarked round life": Form(listed("S,N", S, [*N[:4], 10**7]), told="suggest a run-out"),
    "ksi": stresses("Stress range (ksi)", KSI),
    "ksi in the title": stresses("Stress", KSI, above="All stresses in ksi\n"),
    "ksi in a note below": stresses("S", KSI, below="Units: ksi\n"),
    "ksi in the cells": stresses("S", [f"{each:.4f} ksi" for each in KSI]),
    "ksi in one cell": stresses("S", ["29.08 ksi", *KSI[1:]], told="has no unit"),
    "ksi against the title": stresses("S (MPa)", KSI, above="Stresses in ksi\n", told="line 1 says"),
    "a yield stress in the title": stresses("S", S, above="Steel of 50 ksi yield, constant amplitude loading\n"),
    "thousands of psi": stresses("S (10^3 psi)", KSI),
    "kgf/mm²": stresses("Δσ (kgf/mm²)", S / 9.80665),
    "an unknown unit": stresses("S (tsi)", S / 15.44, told="unit of 'S .tsi.' is not clear"),
    "an unknown unit in the title": stresses("S", S / 15.44, above="Stress (ton/in2)\n", told="ton/in2"),
    "amplitudes by the title": stresses("S (MPa)", S / 2, above="Stress amplitude against cycles to failure\n"),
    "amplitudes by a long note": stresses(
        "S", S / 2, below="Note: we report amplitudes throughout\n", told="read as ranges"
    ),
    "plus or minus": stresses("Stress ± (MPa)", S / 2),
    "double amplitude": stresses("Double amplitude (MPa)", S),
    "log of stress": stresses("log S", np.log10(S)),
    "a load range": stresses("Load range (kN)", S / 3, told="No header"),
    "maxima by the title": stresses("S", S / 0.9, above="Maximum stress, R = 0.1\n", told="maxima"),
    "maxima alone": stresses("Smax", S / 0.9, told="gives no range"),
    "maximum and minimum": Form(listed("σmax,σmin,Nf,run_out", S + 20, [20] * 5, N, FLAGS)),
    "maximum and R": Form(listed("Max. stress (ksi),R,Cycles,run_out", KSI / 0.9, [0.1] * 5, N, FLAGS)),
    "every kind of stress": Form(
        listed(
            "No.,Load (kN),Smax,Smin,Sm,Sa,Sr,f (Hz),N,Runout",
            range(5),
            S / 3,
            S,
            0 * S,
            S / 2,
            S / 2,
            S,
            [10] * 5,
            N,
            FLAGS,
        )
    ),
    "nominal and hot spot": Form(listed("Nominal stress,Hot spot stress,N", S / 1.3, S, N), told="Both"),
    "two rows of titles": Form(
        listed(
            "Specimen,Stress,,Cycles,Run-out\n,mean,amplitude,to failure,\n,MPa,MPa,x1000,",
            range(5),
            S,
            S / 2,
            N / 1e3,
            FLAGS,
        )
    ),
    "wrapped titles": Form(listed('"Stress range\n(ksi)","Cycles\n(millions)",Run-out', KSI, N / 1e6, FLAGS)),
    "aligned by spaces": Form(
        lines(
            "Stress range   Cycles    Remark",
            *(f"{s:<15}{n:<10}{r}" for s, n, r in zip(S, N, marks("", "no failure"), strict=True)),
        )
    ),
    "kilocycles": lives("Life (kcycles)", N / 1e3),
    "thousands by the title": lives("N", N / 1e3, above="Cycles in thousands\n"),
    "thousands unsaid": lives("N", N / 1e3, told="longest test has 8400 cycles"),
    "thousands, titled as advised": lives("N (10^3)", N / 1e3),
    "a divisor": lives("N/10^6", N / 1e6),
    "millions in the cells": lives("N", [f"{each / 1e6} million" for each in N]),
    "points between thousands": lives("N", [f"{each // 10_000}.000" for each in N], told="decimals or thousands"),
    "natural logarithms": lives("ln(N)", np.log(N)),
    "log10": lives("log10(Nf)", np.log10(N)),
    "reversals": lives("Reversals (2Nf)", 2 * N),
    "hours": lives("Life (h)", N / 3600, told="unit of 'Life .h.' is not clear"),
    "initiation and failure": Form(
        listed("S,Cycles to initiation,Cycles to failure,run_out", S, N // 2, N, FLAGS), warns="initiation"
    ),
    "a mean in an unknown tongue": Form(
        listed("Test,S,N", [*"ABCDE", "Rata-rata"], [*S, S.mean()], [*N, N.mean()]), told="sums up"
    ),
    "a total in GBK": Form(
        listed("Test,S,N", [*"ABCDE", "合计"], [*S, 640], [*N, 1e7]), told="sums up", encoding="gbk"
    ),
    "turned on its side": Form(lines(["S", *S], ["N", *N]), told="No header"),
}


def read(path):
    found = read_tests(path)
    return [*found.stress, *found.cycles, *found.run_out.astype(int)], found.warnings


@pytest.mark.parametrize("name", FORMS)
def test_a_form_is_read_right_or_the_user_is_told(tmp_path, name):
    FORMS[name].check(tmp_path / "tests.csv", read, [*S, *N, *FLAGS])
