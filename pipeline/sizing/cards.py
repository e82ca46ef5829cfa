"""A user's Nastran model as parts: its PSHELL cards, which are written back to a copy of the deck."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import cKDTree

from hullfatigue.config.design import Design
from hullfatigue.config.reader import overridden
from hullfatigue.config.schema import Config
from hullfatigue.config.values import MM
from hullfatigue.errors import InputError
from hullfatigue.fem.formats.nastran.cards import LARGEST_DECK, Card
from hullfatigue.fem.formats.nastran.editing import shell_properties, with_thicknesses
from hullfatigue.fem.material import Material
from hullfatigue.fem.metals import metals
from hullfatigue.meshes.geometry import MIRROR, Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.grades import GRADES, OTHER, STEEL, Grade
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.continuity import linked_groups
from hullfatigue.meshes.welds.names import shell_zones
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.readers.deck import load_bulk, naming_deck
from hullfatigue.readers.text import decode, read_bytes
from hullfatigue.readers.units import LENGTH_UNITS
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.from_deck import DeckShip
from hullfatigue.ships.rules import Rules
from hullfatigue.sizing import stock
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import NO_PART, THICKNESS, Part, Sizes, chosen, grouped, sums_by_part
from hullfatigue.sizing.rule_limits import RULE, formulas
from hullfatigue.sizing.stock import Item
from hullfatigue.sizing.watch import worst_of_each
from hullfatigue.storage.files import write_files

SAME_PLACE = 1e-3  # m, of a shell and the mirror image of another


@dataclass(frozen=True, eq=False)
class Cards:
    parts: list[Part]
    of_card: dict[Card, int]  # the part of each that may change
    of_shell: dict[int, int]  # by the element's id
    ship: DeckShip
    folder: Path  # for the copy

    @classmethod
    def of(cls, ship: DeckShip, keys: Design, folder: Path) -> "Cards":
        """Cards whose shells are mirror images of each other are one part."""
        if ship.keys.sesam:
            raise InputError("A Sesam model cannot be sized.", "Export it as a Nastran deck.", ("hull", "sesam"))
        deck, mesh = load_bulk(ship.keys.deck)[0].deck, ship.model.mesh
        cards, properties = deck.by_id("PSHELL"), shell_properties(deck)
        (shells,) = np.nonzero(np.isin(mesh.shell_id, list(properties)))
        ids, card = np.unique([properties[each] for each in mesh.shell_id[shells].tolist()], return_inverse=True)
        _check_choices(keys, ids)
        centres = mesh.corners[shells].mean(axis=1)
        gaps, images = cKDTree(centres).query(centres * MIRROR)
        pair = linked_groups(len(ids), card[gaps < SAME_PLACE], card[images[gaps < SAME_PLACE]])

        plates, pairs = (
            stock.plates(keys.thicknesses),
            [ids[pair == each].tolist() for each in range(pair.max(initial=-1) + 1)],
        )
        parts, numbers = grouped([
            chosen(
                Part(f"PSHELL {', '.join(map(str, each))}", THICKNESS, plates),
                keys,
                [not choice.cards or bool(set(choice.cards) & set(each)) for choice in keys.parts],
            )
            for each in pairs
        ])  # fmt: skip
        of_card = {
            cards[each]: int(part) for each, part in zip(ids.tolist(), numbers[pair], strict=True) if part != NO_PART
        }
        of_shell = dict(zip(mesh.shell_id[shells].tolist(), numbers[pair[card]].tolist(), strict=True))
        found = cls(parts, of_card, of_shell, ship, folder)
        _check_includes(ship.files, {each.file for each in of_card})
        found._texts([each.stock.items[0] for each in parts])  # any that cannot be written is refused now
        return found

    def owners(self, mesh: FEMesh) -> Array:
        shells = [self.of_shell.get(each, NO_PART) for each in mesh.shell_id.tolist()]
        return np.concatenate([shells, np.full(len(mesh.beams), NO_PART)]).astype(int)

    def sized(self, data: Mapping[str, Any], items: Sequence[Item]) -> dict[str, Any]:
        texts = self._texts(items)
        write_files(self.folder, {name: partial(Path.write_bytes, data=text.encode()) for name, text in texts.items()})
        copy = (self.folder / self._name(self.ship.keys.deck)).absolute()
        return overridden(data, ["hull", "nastran"], str(copy), ())[0]

    def lines_for(self, part: int, item: Item) -> str:
        thickness, cards = item.size / LENGTH_UNITS[self.ship.keys.units], self.of_card.items()
        return "".join(f"{card.place}: T = {thickness:g}\n" for card, own in cards if own == part)

    def yield_strengths(self, material: Material) -> Array:
        return np.array([each.design_strength for each in _grades(material)])

    def rule_limits(self, config: Config, hull: AnyShip, sizes: Sizes) -> Limits:
        """The least thickness, by how each plate faces. The other formulas need to know the ship's layout."""
        mesh, grades = sizes.mesh, _grades(sizes.material)
        rules, plating = Rules(hull.length, 0.0, 0.0, 0.0, None, 0.0), Plating.of(mesh)
        kinds, which = np.unique(
            np.column_stack([shell_zones(plating), mesh.shell_material]), axis=0, return_inverse=True
        )
        least = np.array([rules.least_thickness(Zone(kind), grades[row], 0.0) for kind, row in kinds.tolist()])
        used, parts = MM * least[which.ravel()] / mesh.thickness, sizes.owners[: len(mesh.shells)]
        worst = worst_of_each(used, parts[:, None], 1)
        worst = worst[parts[worst] != NO_PART]
        rates = csr_array(-sums_by_part(parts[worst], len(self.parts)))
        return formulas(
            RULE + "least thickness", [f"element {each}" for each in mesh.shell_id[worst]], used[worst], rates
        )

    def _texts(self, items: Sequence[Item]) -> dict[str, str]:
        """Of the deck and all that it includes, by their names in the copy."""
        unit, texts = LENGTH_UNITS[self.ship.keys.units], {}
        for path in self.ship.files:
            own = {card: items[part].size / unit for card, part in self.of_card.items() if card.file == path}
            with naming_deck(path):
                texts[self._name(path)] = with_thicknesses(decode(read_bytes(path, LARGEST_DECK)), own)
        return texts

    def _name(self, path: Path) -> str:
        root = os.path.commonpath([each.resolve().parent for each in self.ship.files])
        return path.resolve().relative_to(root).as_posix()


def _grades(material: Material) -> list[Grade]:
    """A deck does not say, so each metal is taken to be its ordinary grade."""
    return [
        GRADES[STEEL if each == OTHER else each]
        for each in metals(material, np.arange(np.size(material.youngs_modulus)))
    ]


def _check_includes(files: Sequence[Path], sized: set[Path]) -> None:
    """The copy would read the user's own cards through such a path, and not its own."""
    for path in files:
        for name in re.findall(r"^\s*INCLUDE\s*'?([^'\r\n]+)", decode(read_bytes(path, LARGEST_DECK)), re.I | re.M):
            if Path(name).is_absolute() and sized - {files[0]}:
                raise InputError(f"It includes {name} by an absolute path.", "Make that relative.", file=str(path))


def _check_choices(keys: Design, ids: Array) -> None:
    for index, choice in enumerate(keys.parts):
        for key in ("zone", "x", "y", "z", "profiles"):
            if getattr(choice, key):
                raise InputError(
                    "Your own model is sized by its PSHELL cards.", "Give `cards`.", ("design", "parts", index, key)
                )
        for each in sorted(set(choice.cards) - set(ids.tolist())):
            raise InputError(
                f"No shell has its thickness from PSHELL {each}.", "Check the id.", ("design", "parts", index, "cards")
            )
