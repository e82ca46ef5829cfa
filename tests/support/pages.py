"""The examples in the docs, and a page followed word for word."""

import re
import shlex

import pytest
from ruamel.yaml import YAML

from support.commands import call
from support.ships import ROOT

TUTORIAL = ROOT / "docs" / "tutorial.md"
GUIDES = ROOT / "docs" / "guides"


def blocks(page):
    """Each fenced block's language and text."""
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def follow(page, program, folder, until=None):
    """With the words of the command `program` for `hullfatigue`. It stops before the subcommand `until`."""
    output = ""
    for kind, text in blocks(page):
        if kind == "console":
            for arguments in (shlex.split(line)[1:] for line in text.splitlines()):
                if arguments[0] == until:
                    return
                output = call(*program, *arguments, cwd=folder)
        elif kind == "yaml":
            save(text, folder)
        elif kind == "text":
            assert_printed(text, output)


def save(text, folder):
    """A block that starts with `# NAME` is a whole file. With `# in NAME`, its sections replace the file's."""
    is_part, name = re.match(r"# (in )?(\S+)", text).groups()
    if is_part:
        yaml = YAML()
        yaml.width = 1000  # or it breaks a line within a key
        whole = yaml.load(folder / name)
        whole.update(yaml.load(text))
        yaml.dump(whole, folder / name)
    else:
        (folder / name).write_text(text, "utf-8")


def assert_printed(shown, output):
    """Each line that a page shows was printed, with its numbers to 5 %, as on another processor."""
    number = r"\d+(?:\.\d+)?"
    printed = {re.sub(number, "#", " ".join(line.split())): re.findall(number, line) for line in output.splitlines()}
    for line in shown.splitlines():
        found = printed[re.sub(number, "#", " ".join(line.split()))]
        assert [*map(float, found)] == pytest.approx([*map(float, re.findall(number, line))], rel=0.05), output
