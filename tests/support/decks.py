"""Nastran decks for tests."""

from pathlib import Path

import numpy as np

import hullfatigue
from hullfatigue.config.yaml_text import Document
from hullfatigue.fem.formats.nastran.reader import read_deck
from hullfatigue.fem.formats.nastran.writer import card
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.structure.assembly import merge_meshes, plates
from support.ships import ROOT

THIRD_PARTY = ROOT.parent / "shared" / "third_party"


def solved(folder, bulk, control="LOAD = 1", executive="", subcase=None):
    """The solution of a deck with the given bulk data."""
    (folder / "a.bdf").write_text(f"{executive}\nCEND\n{control}\nBEGIN BULK\n{bulk}\nENDDATA\n")
    return hullfatigue.solve(folder / "a.bdf", subcase=subcase)


def motion(result, node=2):
    return result.data["displacements"].sel(node=node).to_array().values


def exported_config(folder):
    document = Document()
    document.read((folder / "ship.yaml").read_text("utf-8"))
    hull = document.data["hull"]
    hull["nastran"], hull["panels"]["file"] = str(folder / "ship.bdf"), str(folder / "panels.gdf")
    return document.data


def as_a_yard_has_it(folder):
    """An exported ship in mm and tonnes, with z aft and y up, its origin moved, and half its normals reversed."""
    turn, shift = np.array([[0, -1.0, 0], [0, 0, 1], [-1, 0, 0]]), np.array([700.0, 2500, -30000])
    deck, random = read_deck(folder / "ship.bdf", Path.read_text), np.random.default_rng(0)
    lines = ["BEGIN BULK\n"]
    for each in deck.of("MAT1", "GRID", "PSHELL", "CQUAD4", "CTRIA3", "PBAR", "CBAR", "CONM2"):
        fields = [float(text) if "." in text else text for text in each.fields]
        if each.name == "GRID":
            fields[2:5] = 1000 * turn @ fields[2:5] + shift
        elif each.name == "CBAR":
            fields[4:7] = turn @ fields[4:7]
            fields[10:16] = (1000 * np.reshape(fields[10:16], (2, 3)) @ turn.T).ravel()
        elif each.name in ("CQUAD4", "CTRIA3"):
            count = int(each.name[-1])
            fields[2 : 2 + count] = np.roll(fields[2 : 2 + count][:: random.choice([1, -1])], random.integers(count))
        factors = {"MAT1": {1: 1e-6, 4: 1e-12}, "PSHELL": {2: 1e3}, "CONM2": {3: 1e-3}}
        for at, factor in (factors | {"PBAR": {2: 1e6, 3: 1e12, 4: 1e12, 5: 1e12}}).get(each.name, {}).items():
            fields[at] *= factor
        lines.append(card(each.name, *fields))
    (folder / "yard.bdf").write_text("".join([*lines, "ENDDATA\n"]))
    config = exported_config(folder)
    config["hull"] |= {
        "nastran": str(folder / "yard.bdf"),
        "units": "mm",
        "forward": "-z",
        "up": "y",
        "midship": -30000,
    }
    for spot in config["hot_spots"]:
        spot["direction"] = (turn @ np.array(spot["direction"], float)).tolist()
    return config


def barge(step=1.0):
    """A 40 × 8 × 4 m box of stiffened 20 mm plate, with a bulkhead every 8 m: a deck's lines, and node ids by place.

    Its normals point every way. With its cargo it floats at 2 m.
    """
    x, y, z = np.arange(0, 40.1, step), np.arange(-4, 4.1, step), np.arange(0, 4.1, step)
    grids = [np.meshgrid(x, y, [level]) for level in (0, 4)] + [np.meshgrid(x, [side], z) for side in (-4, 4)]
    grids += [np.meshgrid([frame], y, z) for frame in range(0, 41, 8)]
    mesh = merge_meshes([plates(grid_faces(np.stack(grid, axis=-1).squeeze()), 0.02) for grid in grids])
    ids = {tuple(point): 100 + node for node, point in enumerate(mesh.nodes.tolist())}
    lines = ["MAT1,1,2.06+11,,0.3,7850.", "PSHELL,1,1,0.02,1,1000.,1"]
    lines += [f"GRID,{node},,{a},{b},{c}" for (a, b, c), node in ids.items()]
    lines += [f"CQUAD4,{1 + at},1,{','.join(map(str, 100 + nodes))}" for at, nodes in enumerate(mesh.shells)]
    cargo = (1025 * 40 * 8 * 2 - 7850 * 0.02 * (2 * 40 * 12 + 6 * 32)) / 4
    for at, frame in enumerate(range(8, 33, 8)):
        corners = ",".join(str(ids[frame, side, level]) for side in (-4, 4) for level in (0, 4))
        lines += [f"GRID,{at + 1},,{frame}.,0.,1.5", f"RBE3,{90000 + at},,{at + 1},123456,1.,123,{corners}"]
        lines.append(f"CONM2,{91000 + at},{at + 1},,{cargo},0.,0.,-0.5\n,{4 * cargo},,{2 * cargo},,,{4 * cargo}")
    return lines, ids


def barge_hull(path, lines):
    """Saves the lines of `barge` as a deck, and gives the `hull` section of its config."""
    path.write_text("\n".join(["BEGIN BULK", *lines, "ENDDATA"]))
    return {"nastran": str(path), "units": "m", "draught": 2, "panel_size": 2}
