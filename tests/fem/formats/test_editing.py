import pytest

from hullfatigue.fem.formats.nastran.cards import DeckError
from hullfatigue.fem.formats.nastran.editing import with_thicknesses
from hullfatigue.fem.formats.nastran.reader import read_deck

FORMS = {
    "free": "PSHELL,7,1,0.02,1,,1 $ deck, 20 mm",
    "small": "PSHELL         7       1  .02000       1               1",
    "packed": "PSHELL  7       1       2.0000-21               1",
    "tabs": "pshell\t7\t1\t.02\t1\t\t1",
    "large": f"PSHELL* {7:>16}{1:>16}{'2.0E-02':>16}{1:>16}\n*       {'':>16}{1:>16}",
    "free and large": "PSHELL*,7,1,.02,1\n*,,1",
}


def cards(text, folder):
    return read_deck(folder / "a.bdf", lambda _: text).of("PSHELL")


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("thickness", [0.0125, 12.5, 8.0, 0.31496063])
@pytest.mark.parametrize("form", FORMS)
def test_only_the_thickness_changes(form, thickness, ending, tmp_path):
    text = f"BEGIN BULK\n$ plates\nPSHELL,6,1,0.01,1\n{FORMS[form]}\nENDDATA\n".replace("\n", ending)
    other, old = cards(text, tmp_path)
    written = with_thicknesses(text, {old: thickness})
    same, new = cards(written, tmp_path)
    assert new.real(2) == pytest.approx(thickness, rel=1e-6)
    assert (same.fields, new.fields[:2], new.fields[3:]) == (other.fields, old.fields[:2], old.fields[3:])
    assert sum(a != b for a, b in zip(text.split(ending), written.split(ending), strict=True)) == 1
    assert ("$ deck, 20 mm" in written) == (form == "free")


def test_a_replicated_card_is_refused(tmp_path):
    text = "BEGIN BULK\nPSHELL,6,1,0.01,1\n=,*1,==\nENDDATA\n"
    with pytest.raises(DeckError, match="replication"):
        with_thicknesses(text, {cards(text, tmp_path)[1]: 0.02})
