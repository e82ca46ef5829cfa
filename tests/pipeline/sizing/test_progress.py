import pytest

from hullfatigue.errors import InputError
from hullfatigue.storage.design import Progress, read_progress, write_progress


def test_a_design_goes_on_only_from_the_same_config(tmp_path):
    assert read_progress(tmp_path, "a").taken == 0
    write_progress(tmp_path, Progress(recipe="a", taken=3))
    assert [read_progress(tmp_path, each).taken for each in "ab"] == [3, 0]


@pytest.mark.parametrize(
    ("text", "message"), [('{"format_version": 99}', "is in format 99"), ('{"forma', "not the summary of a design")]
)
def test_a_file_that_cannot_be_read_is_refused_and_not_started_anew(tmp_path, text, message):
    (tmp_path / "design.json").write_text(text)
    with pytest.raises(InputError, match=message):
        read_progress(tmp_path, "a")


def test_a_part_is_barred_from_thinning_only_once_a_thinning_has_been_undone():
    progress = Progress(recipe="a", sizes=[10, 10, 10])
    for sizes in ([8, 8, 12], [6, 10, 10], [6, 10, 8]):
        progress.note_mend(sizes)
        progress.sizes = sizes
    assert progress.restored == [1]
