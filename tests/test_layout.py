"""Which folder may import which."""

import ast
import re
import tomllib
from graphlib import TopologicalSorter

import pytest

from hullfatigue.engine.runner import SCREENING, STAGES
from support.ships import ROOT

ALLOWED = {
    "meshes": {"meshes"},
    "hydro": {"hydro", "meshes"},
    "fem": {"fem", "meshes"},
    "loads": {"loads", "hydro", "fem", "meshes"},
    "fatigue": {"fatigue"},
}
# Within a folder, each part may import only those before it.
LAYERS = {
    "pipeline": "errors storage readers config ships assess sizing report stages engine designs studies validation "
    "api cli",
    "meshes": "errors geometry rigid infill hulls panels structure details welds mass vtu",
}
SOURCES = [path for folder in [*ALLOWED, "pipeline"] for path in (ROOT / folder).rglob("*.py")]


def imports_of(path):
    """Each as the parts of its dotted name. Those inside functions count too."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = "." * node.level + f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from ((prefix + alias.name).split(".") for alias in node.names)


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        yield from imports_of(path)


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ("hullfatigue", *(part for part in parts if part not in ("pipeline", "__init__")))


MODULES = {module_name(path): path for path in SOURCES}


def our_imports(path):
    """The files of ours that a file imports."""
    for name in imports_of(path):
        if found := MODULES.get(tuple(name)) or MODULES.get(tuple(name[:-1])):
            yield found


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_go_one_way_within_a_folder(folder):
    def layer(path):
        return path.relative_to(ROOT / folder).parts[0].removesuffix(".py")

    order = LAYERS[folder].split()
    inside = [path for path in (ROOT / folder).rglob("*.py") if not layer(path).startswith("__")]
    assert set(map(layer, inside)) == set(order)
    upwards = [
        f"{path.relative_to(ROOT)} imports {imported.relative_to(ROOT)}"
        for path in inside
        for imported in our_imports(path)
        if imported in inside and order.index(layer(imported)) > order.index(layer(path))
    ]
    assert upwards == []


def test_only_the_commands_import_the_public_names():
    users = {path.parent.name for path in SOURCES if MODULES[("hullfatigue",)] in our_imports(path)}
    assert users == {"cli"}


def test_no_modules_import_each_other_in_a_cycle():
    graph = {path: set(our_imports(path)) for path in SOURCES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


def test_the_stages_folder_has_one_file_for_each_stage():
    assert {path.stem for path in (ROOT / "pipeline" / "stages").glob("*.py")} == {
        *STAGES,
        *SCREENING,
        "base",
        "__init__",
    }


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    assert set(listed) == {".".join(module_name(path.with_name("__init__.py"))) for path in SOURCES}


def test_each_folder_of_tests_mirrors_one_of_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")}
    assert {str(folder) for folder in folders if not (ROOT / folder).is_dir()} <= {"system", "release"}


@pytest.mark.parametrize("folder", ALLOWED)
def test_lower_folders_import_only_what_the_design_allows(folder):
    ours = {"".join(name[1:2]) for name in imports(folder) if name[0] in ("hullfatigue", "")}
    assert folder in ours
    assert ours <= ALLOWED[folder]


def test_only_hydro_imports_capytaine():
    users = {folder for folder in [*ALLOWED, "pipeline"] if any(name[0] == "capytaine" for name in imports(folder))}
    assert users == {"hydro"}


POSIX_ONLY = {
    "fcntl",
    "resource",
    "pwd",
    "grp",
    "termios",
    "fork",
    "killpg",
    "setsid",
    "getuid",
    "SIGKILL",
    "SIGALRM",
    "mkfifo",
}


def test_no_source_needs_posix_or_the_systems_encoding():
    faults = [name for folder in [*ALLOWED, "pipeline"] for name in imports(folder) if POSIX_ONLY & set(name)]
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and node.attr in POSIX_ONLY:
                faults.append(f"{path.name}: {node.attr}")
            is_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
            if (
                is_call
                and node.func.attr in ("read_text", "write_text")
                and not re.search("'(utf-8|ascii)'", ast.unparse(node))
            ):
                faults.append(f"{path.name}: {ast.unparse(node)}")
    assert faults == []
