"""The tutorial, followed word for word."""

import re
import shlex

import pytest

from support.commands import call
from support.pages import blocks
from support.ships import ROOT


def follow(program, folder, until=None):
    """With the words of the command `program` for `hullfatigue`. It stops before the subcommand `until`."""
    output = ""
    for kind, text in blocks(ROOT / "docs" / "tutorial.md"):
        if kind == "console":
            for arguments in (shlex.split(line)[1:] for line in text.splitlines()):
                if arguments[0] == until:
                    return
                output = call(*program, *arguments, cwd=folder)
        elif kind == "yaml":
            (folder / re.match(r"# (\S+)", text)[1]).write_text(text, "utf-8")
        elif kind == "text":
            assert_printed(text, output)


def assert_printed(shown, output):
    """Each line that a page shows was printed, with its numbers to 5 %, as on another processor."""
    number = r"\d+(?:\.\d+)?"
    printed = {re.sub(number, "#", " ".join(line.split())): re.findall(number, line) for line in output.splitlines()}
    for line in shown.splitlines():
        found = printed[re.sub(number, "#", " ".join(line.split()))]
        assert [*map(float, found)] == pytest.approx([*map(float, re.findall(number, line))], rel=0.05), output
