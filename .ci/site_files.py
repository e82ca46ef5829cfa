"""An MkDocs hook: the site has the repository's own layout, so that every link works in both.

It holds docs/, and whatever those pages and the README link to.
"""

import re
from pathlib import Path

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[1]


def linked_files():
    found, waiting = set(), [ROOT / "README.md", ROOT / "docs" / "site.css", *(ROOT / "docs").rglob("*.md")]
    while waiting:
        if (path := waiting.pop().resolve()) in found or not path.is_file():
            continue
        found.add(path)
        if path.suffix == ".md":
            waiting += [path.parent / link for link in re.findall(r"\]\(([^)#]+)", path.read_text("utf-8"))]
    return sorted(found)


def on_files(files, config):
    of_theme = [file for file in files if file.src_dir != config.docs_dir]
    ours = (File(path.relative_to(ROOT).as_posix(), str(ROOT), config.site_dir, False) for path in linked_files())
    return Files([*of_theme, *ours])
