"""A table in one of the forms that people save, and what must come of reading it."""

import re
from dataclasses import dataclass

import numpy as np
import pytest

from hullfatigue import InputError


@dataclass(frozen=True)
class Form:
    """With neither `warns` nor `told`, it is read right and gives no warning."""

    text: str
    warns: str = ""  # it is read right, with this warning
    told: str = ""  # it cannot be read right, and a refusal or a warning says this
    encoding: str = "utf-8"

    def check(self, path, read, expected):
        """`read` gives the numbers in a file, and the warnings."""
        path.write_text(self.text, self.encoding)
        try:
            found, warnings = read(path)
        except InputError as error:
            if not self.told:
                raise
            found, warnings = None, [str(error)]
        if not self.told:
            assert found == pytest.approx(expected, rel=2e-3, abs=1e-3), found
        assert re.search(self.told or self.warns or "^$", " ".join(warnings)), warnings


def lines(*rows, separator=","):
    """Text from rows that are text already, or cells."""
    return "".join((row if isinstance(row, str) else separator.join(map(_cell, row))) + "\n" for row in rows)


def listed(header, *columns, separator=","):
    """Text from a header and the columns under it."""
    return lines(header, *zip(*(np.asarray(each).tolist() for each in columns), strict=True), separator=separator)


def _cell(value):
    return f"{value:.8g}" if isinstance(value, float) else str(value)
