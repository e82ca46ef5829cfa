"""Which folder may import which."""

import ast

import pytest

from support.ships import ROOT

ALLOWED = {
    "meshes": {"meshes"},
    "hydro": {"hydro", "meshes"},
    "fem": {"fem", "meshes"},
    "fatigue": {"fatigue"},
}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = "." * node.level + f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((prefix + alias.name).split(".") for alias in node.names)


@pytest.mark.parametrize("folder", ALLOWED)
def test_lower_folders_import_only_what_the_design_allows(folder):
    ours = {"".join(name[1:2]) for name in imports(folder) if name[0] in ("hullfatigue", "")}
    assert folder in ours
    assert ours <= ALLOWED[folder]


def test_only_hydro_imports_capytaine():
    users = {folder for folder in [*ALLOWED, "pipeline"] if any(name[0] == "capytaine" for name in imports(folder))}
    assert users == {"hydro"}
