"""Sesam files as people save them, and faulty ones."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullfatigue
from hullfatigue.fem.formats.sesam.reader import read_records
from support.sesam import cantilever, element, force, held, line_load, lower, node, record, section, tie

NAMES = record("TDLOAD", 4, 1, 107, 104) + "        GNODE 1\n        12.5\n" + record("TEXT", 1, 0, 1, 72) + "Skrog\n"
LOADS = force(2, 0, -200, 300) + line_load(1, (0, 0, -40), (0, 0, -10))
CLEAN = cantilever(NAMES, record("UNITS", 5, 1, 1, 1000, 1), record("GECCEN", 1, 0, 0, -0.5), LOADS, offset=(1, 1))
ZERO = f"{0:16.8E}"


def solve(folder, content, name="T1.FEM"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return hullfatigue.solve(folder / name).summary


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "   \n\n") + "\x1a",
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("Skrog", "Skråstag").encode("cp1252"),
        CLEAN.lower(),
        re.sub(r"E([+-])", r"D\1", CLEAN),
        CLEAN.replace(".", ","),
        re.sub(" +", "\t", CLEAN),
        re.sub(" +", " ", CLEAN),
        re.sub(r"(?m)^ +", "", CLEAN),
        re.sub(r" ([ -]\d\.\d+E...)", lambda match: f"{float(match[1]):+.9E}", CLEAN),
        re.sub(r"(?m)^(GBEAMG.{18}).{16}", r"\1" + " " * 16, CLEAN),
        re.sub(r"(?m)^(BNLOAD.{34}).*", r"\1", CLEAN),
        "The yard's model, rev. B\n" + CLEAN,
    ],
    ids=range(16),
)
def test_a_file_as_people_save_it_gives_the_same_answer(tmp_path, content):
    assert solve(tmp_path, content)["max_translation"] == pytest.approx(solve(tmp_path, CLEAN)["max_translation"])


def test_the_reading_says_what_was_read_and_what_was_passed_over(tmp_path):
    assert solve(tmp_path, CLEAN)["readings"] == [
        "T1.FEM: Sesam; 2 nodes, 1 beam, 1 offset beam, 1 supported node, 1 load case; passed over notes; "
        "load case 1, 'GNODE 1', solved in the file's own axes and units, m and kN"
    ]


def test_the_format_is_told_by_content_and_not_by_name(tmp_path):
    rod = "GRID,1,,0.,0.,0.,,123456\nGRID,2,,1.,0.,0.\nCONROD,1,1,2,1,1.\nMAT1,1,100.,,0.3\nFORCE,1,2,,1.,1.,0.,0.\n"
    summary = solve(tmp_path, f"SUBCASE 3\nLOAD = 1\nBEGIN BULK\n{rod}ENDDATA\n", "rod.fem")
    assert summary["max_translation"] == pytest.approx(0.01)
    assert re.match(r"rod\.fem: Nastran .*subcase 3 solved", summary["readings"][0])
    assert "Sesam" in solve(tmp_path, CLEAN, "model.bdf")["readings"][0]


def loaded(*more, **properties):
    return cantilever(*more, LOADS, **properties)


def hinged(*values, **properties):
    return loaded(record("BELFIX", 1, *values), record("GECCEN", 1, 0, 0, 1), fixation=(0, 1), **properties)


THIRD = node(3, (4, 1, 0)) + record("GELTH", 2, 0.01)
FAULTS = {
    "The file is empty": "",
    "does not end with IEND": CLEAN[: CLEAN.index("BELOAD1")],
    "More follows IEND": CLEAN + CLEAN,
    "binary files": b"\x08\0\0\0IDENT   \x08\0\0\0",
    r"line 2: 'MISOSEL \*+ .*' is neither": CLEAN.replace("  1.00000000E+00  1.99", "*" * 16 + "  1.99"),
    "MISOSEL: it has a value that is not finite": CLEAN.replace("8.00000000E+03", "NaN"),
    "BEMASS1: this record is not read": loaded(record("BEMASS1", 1, 2, 3)),
    r"element 502 is a solid \(type 33\)": loaded(element(2, 33, (1, 2, 1, 2))),
    r"element 502 is a second-order shell .*\(type 28\)": loaded(element(2, 28, [1] * 8)),
    r"element 502 is of an unknown kind \(type 70\)": loaded(element(2, 70, (1, 2))),
    "GNODE: the number 102 is given twice": loaded(node(2, (1, 1, 1))),
    "GELMNT1: it refers to GNODE 9": loaded(element(2, 15, (2, 9), axes=1)),
    "GELREF1: it refers to GBEAMG 5": loaded(geometry=5),
    "GELREF1: it refers to a GECCEN": loaded(offset=5),
    "GBEAMG: it has too few numbers": loaded(profile=record("GBEAMG", 1, 0, 0.01, 1)),
    "no section has the properties of number 1": loaded(profile=section(iyz=1)),
    "GCOORD: it has too many lines": loaded(THIRD.replace("GELTH", "     ")),
    "1.5 where a whole number belongs": loaded(force(1.5, 1)),
    "element 501 has a MORSMEL material": loaded(record("MORSMEL", 2, 1, 0, 0), material=2),
    "element 501 has no orientation": loaded(axes=0),
    "element 501 is twisted": loaded(record("GUNIVEC", 2, 0, 1, 0), axes=(1, 2)),
    "partly fixed or sprung": hinged(1, 0, 0, 1, 1, 1, 1, 0.5, 1),
    "in other axes than its own": hinged(1, -1, 0, 1, 1, 1, 1, 0, 1),
    "is offset, and has a hinge": hinged(1, 0, 0, 1, 1, 1, 1, 0, 1, offset=1),
    "one plane of an unsymmetric section": hinged(1, 0, 0, 1, 1, 1, 1, 0, 1, profile=section(iyz=1e-5)),
    "element 502 is folded": loaded(THIRD, element(2, 24, (1, 2, 3, 3), geometry=2)),
    "element 502 is a shell whose offsets": loaded(
        THIRD, record("GECCEN", 1, 0.1, 0, 0), element(2, 25, (1, 2, 3), geometry=2, offset=1)
    ),
    "the mass at node 102 differs with direction": loaded(record("BNMASS", 2, 3, 1, 1, 5)),
    "element 502 is a spring with a negative": loaded(
        record("MGSPRNG", 2, 3, *lower(-np.eye(3))), element(2, 18, [2], 2)
    ),
    "node 102 is a supernode": loaded(held(2, "444000")),
    "node 102 is marked as dependent": loaded(held(2, "300000")),
    "it holds node 101, which a BLDEP moves": loaded(tie(1, 2, [(1, 1, 1)])),
    "in a circle": loaded(THIRD, tie(2, 3, [(1, 1, 1)]), tie(3, 2, [(1, 1, 1)])),
    "BEISTE: load case 1 has this load": loaded(record("BEISTE", 1, 0, 0, 0)),
    "it loads element 501, which is not a shell": loaded(record("BEUSLO", 1, 1, 0, 0, 1, 2, 0, 2, 1, 1)),
    "the load does not lie on element 501": loaded(line_load(1, (1, 1, 1), (1, 1, 1), (3, 3))),
    "The file has no loads": cantilever(record("BEUSLO", 1, 3, 0, 0, 1, 1, 0, 2, 1)),
    "no supports": CLEAN.replace(held(1), ""),
    "mechanism: node 102, on elements 501,": CLEAN.replace(held(1), held(1, "111101")),
}


@pytest.mark.parametrize("expected", FAULTS)
def test_what_cannot_be_read_is_refused_by_name_and_external_number(tmp_path, expected):
    with pytest.raises(hullfatigue.InputError, match=expected):
        solve(tmp_path, FAULTS[expected])


def test_what_cannot_change_the_case_is_passed_over(tmp_path):
    harmless = record("MORSMEL", 2, 1, 0, 0) + record("BEISTE", 2, 0, 0, 0) + record("GSETMEMB", 5, 1, 1, 2, 0)
    summary = solve(tmp_path, loaded(harmless))
    assert summary["max_translation"] == solve(tmp_path, loaded())["max_translation"]
    assert summary["warnings"] == []


@settings(max_examples=50)
@given(st.lists(st.lists(st.floats(-(2.0**100), 2.0**100, width=32), min_size=1, max_size=13), min_size=1, max_size=4))
def test_any_numbers_come_back_as_they_were_written(rows):
    records = read_records(Path("T1.FEM"), "".join(record("GECCEN", *row) for row in rows) + "IEND")["GECCEN"]
    assert records.lengths.tolist() == [len(row) for row in rows]
    assert records.values == pytest.approx(np.concatenate(rows), rel=1e-8, abs=0)


@settings(max_examples=100)
@given(st.integers(0, len(CLEAN)), st.integers(0, 90), st.sampled_from(["", "\n", "-", "9", "x", ZERO]))
def test_a_damaged_file_is_solved_or_refused_and_never_crashes(tmp_path_factory, start, length, inserted):
    with suppress(hullfatigue.InputError):
        summary = solve(tmp_path_factory.getbasetemp(), CLEAN[:start] + inserted + CLEAN[start + length :])
        assert np.isfinite(summary["max_translation"])
