"""What every table shares: words, numbers, code pages and workbooks."""

import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullfatigue import InputError
from hullfatigue.readers.fatigue_tests import read_tests
from hullfatigue.readers.numbers import Notation, feet_and_inches
from hullfatigue.readers.offsets import read_offsets
from hullfatigue.readers.scatter import read_scatter
from hullfatigue.readers.transfer_table import read_transfer_table

READERS = {
    "hs\\tz,7,9,sum\n1,1,2,3\n2,3,4,7\n": read_scatter,
    "hs,tz,count\n1,7,2\n2,9,4\n": read_scatter,
    "S,N,status\n200,1e5,failed\n100,1e6,run-out\n": read_tests,
    "heading,omega,amplitude\n0,1,2\n0,2,3\n": read_transfer_table,
    "omega,0,90\n1,2,3\n2,3,4\n": read_transfer_table,
    "x,y,z\n0,1,0\n0,2,1\n5,1,0\n5,2,1\n9,1,0\n9,2,1\n": lambda path: read_offsets(path, "m"),
    "station,WL 0,WL 1\n0,1,2\n5,1,2\n9,1,2\n": lambda path: read_offsets(path, "m"),
}
PIECES = [
    *',;\n\t "()/-.*%<>#019',
    "  ",
    "1e308",
    "10^3",
    " ft",
    " ksi",
    " Hz",
    "log ",
    "total",
    "合计",
    "range",
    "phase",
    "speed 3 kn",
]


@settings(max_examples=300)
@given(
    st.sampled_from(list(READERS)),
    st.lists(st.tuples(st.integers(0, 45), st.integers(0, 3), st.sampled_from(PIECES)), max_size=4),
)
def test_a_mangled_table_is_read_or_refused_by_name(tmp_path_factory, sample, edits):
    path, text = tmp_path_factory.getbasetemp() / "mangled.csv", sample
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    path.write_text(text, "utf-8")
    try:
        READERS[sample](path)
    except InputError as error:
        assert error.remedy


@given(
    st.integers(1, 999), st.integers(-9, 9), st.sampled_from(["{}×10^{}", "{} x 10^({})", "{}*10**{}", "{}.0D{:+03}"])
)
def test_powers_of_ten_are_read_however_they_are_written(mantissa, exponent, form):
    assert Notation.of([]).number(form.format(mantissa, exponent)) == pytest.approx(mantissa * 10.0**exponent)


@given(st.integers(0, 200), st.integers(0, 11), st.integers(0, 7), st.sampled_from(["{}-{}-{}", "{}' {} {}/8\""]))
def test_feet_inches_and_eighths(feet, inches, eighths, form):
    assert feet_and_inches(form.format(feet, inches, eighths)) == pytest.approx(feet + inches / 12 + eighths / 96)


def workbook(folder, rows, dimension="A1:B3"):
    """A table of tests, with more rows in the sheet's own XML."""
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["S", "N"], [200, 1e5], [100, 1e6]):
        book.active.append(row)
    book.save(data)
    with (
        zipfile.ZipFile(data) as old,
        zipfile.ZipFile(folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(
                name,
                old.read(name).replace(b"</sheetData>", rows + b"</sheetData>").replace(b"A1:B3", dimension.encode()),
            )
    return folder / "book.xlsx"


@pytest.mark.parametrize(
    ("cells", "rows", "number", "expected"),
    [
        (3_000_000, 1, "", "a row has over 16,384 cells"),
        (1000, 1100, "", "that hold only a style"),
        (1, 1, ' r="2000000000"', "over 1,048,576 rows"),
    ],
)
def test_a_huge_workbook_is_refused_before_it_is_opened(tmp_path, monkeypatch, cells, rows, number, expected):
    path = workbook(tmp_path, (f"<row{number}>" + '<c s="0"/>' * cells + "</row>").encode() * rows)
    monkeypatch.setattr(openpyxl, "load_workbook", None)
    with pytest.raises(InputError, match=f"book.xlsx: The workbook is too large: .*{expected}"):
        read_tests(path)


def test_the_size_that_a_sheet_declares_does_not_count(tmp_path):
    tests = read_tests(workbook(tmp_path, b"", "A1:XFD1048576"))
    assert tests.stress.tolist() == [200, 100]
    assert "sheet 'Sheet'" in tests.readings[0]
