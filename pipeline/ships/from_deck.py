"""A ship from the user's Nastran or Sesam model, in our axes and units."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.errors import InputError, Place, in_file
from hullfatigue.fem.connectivity import check_connected
from hullfatigue.fem.free_body import check_ungrounded
from hullfatigue.fem.model import Model
from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError, listed
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.skin import Skin, outer_skin
from hullfatigue.readers.deck import load_model, naming_deck, unit_names
from hullfatigue.readers.units import FORCE_UNITS, LENGTH_UNITS, MASS_UNITS
from hullfatigue.readers.user_model import Terms, UserModel
from hullfatigue.ships.file_frame import Frame
from hullfatigue.ships.from_file import FileHull, check_size, read_hull, surface_panels
from hullfatigue.ships.parametric import MOST_NODES

YOUNGS_MODULI = (3e9, 5e11)  # Pa
PANEL_MISMATCH = 0.03  # between the volumes of the user's panels and of the deck's own skin


@dataclass(frozen=True, eq=False)
class DeckShip:
    keys: HullDeck
    model: Model
    rotation: Array  # from the deck's basic axes to the ship's
    origin: Array  # the ship's, in the deck's
    content: str
    heaviest: list[int]  # ids of point masses
    deck_warnings: list[str]
    files: list[Path]
    terms: Terms
    reading: str
    _panel_warnings: dict[str, str] = field(default_factory=dict, init=False, repr=False)

    @property
    def readings(self) -> list[str]:
        return [self.reading, *(self.panel_file.readings if self.panel_file else ())]

    @property
    def warnings(self) -> list[str]:
        of_file = self.panel_file.warnings if self.panel_file else ()
        return [*self.deck_warnings, *self._panel_warnings.values(), *of_file]

    @cached_property
    def panel_file(self) -> FileHull | None:
        return read_hull(self.keys.panels) if self.keys.panels else None

    @cached_property
    def outline(self) -> Array:
        return self.model.mesh.nodes[np.unique(self.model.mesh.shells)]

    @property
    def length(self) -> float:
        return float(np.ptp(self.outline[:, 0]))

    @property
    def draught(self) -> float:
        return self.keys.draught

    def check_node(self, node: int, place: Place) -> None:
        if node not in self.model.node_ids:
            raise InputError(f"The deck has no {self.terms.node} {node}.", "Check the id.", place)

    def to_ship(self, point: Array) -> Array:
        return LENGTH_UNITS[self.keys.units] * self.rotation @ (point - self.origin)

    def with_topsides(self) -> "DeckShip":
        """Its plating has its own, but a panel file may stop at the waterline."""
        ship = replace(self)
        vars(ship)["panel_file"] = self.panel_file and self.panel_file.with_topsides()
        return ship

    def panels(self, waterline: Waterline) -> PanelMesh:
        mesh = self.model.mesh
        with naming_deck(self.keys.deck):
            side = self._skin(mesh, waterline).side
            faces = waterline.to_water(mesh.with_normals_reversed(side < 0).corners[side != 0])
            if self.panel_file is None:
                return surface_panels(faces, self.keys.panel_size, self.length, repanel=True, on_kept=self._kept)
        panels = self.panel_file.new_panels(waterline, own_lid=True)
        _check_panels(panels, faces, self.panel_file.keys.file)
        return panels

    def _kept(self, reason: ModelError) -> None:
        warning = f"{self.keys.deck.name}: Its plating cannot be panelled anew, so its own shells are the panels."
        self._panel_warnings.setdefault("kept", f"{warning} {reason.cause}")

    def with_skin(self, mesh: FEMesh, waterlines: list[Waterline]) -> tuple[FEMesh, list[str]]:
        """With the outer plating marked and facing outwards, and warnings."""
        side, fins = outer_skin(mesh, mesh.nodes[:, 2].max() + 1).side, np.zeros(len(mesh.shells), bool)
        for waterline in waterlines:
            with naming_deck(self.keys.deck):
                skin = self._skin(mesh, waterline)
            side = np.where(waterline.to_water(mesh.corners)[..., 2].min(axis=1) < -1e-6, skin.side, side)
            fins |= skin.fins
        warning = f"The elements {listed(np.unique(mesh.shell_id[fins]))} have sea on both sides, and get no pressure."
        return replace(mesh.with_normals_reversed(side < 0), skin=side != 0), [warning] * bool(fins.any())

    def _skin(self, mesh: FEMesh, waterline: Waterline) -> Skin:
        skin = outer_skin(replace(mesh, nodes=waterline.to_water(mesh.nodes)))
        if skin.leaks:
            known = skin.open_nodes[skin.open_nodes < len(self.model.node_ids)]
            where = f": it is open at the nodes {listed(np.sort(self.model.node_ids[known]))}" if len(known) else ""
            raise ModelError(
                f"The plating below a draught of {self.draught + waterline.sinkage:.3g} m is not watertight{where}.",
                "Give both sides of the whole ship, merge coincident nodes, and check the axes and the draught.",
            )
        return skin


def read_deck_ship(keys: HullDeck) -> DeckShip:
    """It is read once for as long as none of its files changes."""
    ship, files = _read(keys)
    if files != _stamps([path for path, _ in files]):
        _read.cache_clear()
        ship, files = _read(keys)
    return replace(ship)  # with no panel file or warning left from an earlier run


def _stamps(paths: list[Path]) -> list[tuple[Path, object]]:
    return [(path, path.exists() and (path.stat().st_mtime_ns, path.stat().st_size)) for path in paths]


@lru_cache(maxsize=1)
def _read(keys: HullDeck) -> tuple[DeckShip, list[tuple[Path, object]]]:
    given, content = load_model(keys.deck, keys.deck_key)
    with naming_deck(keys.deck):
        _check_units(keys, given)
        model = _free_model(given)
        rotation, origin = _ship_axes(keys, model.mesh)
        length, force = LENGTH_UNITS[keys.units], FORCE_UNITS[keys.force_unit]
        mass = MASS_UNITS[keys.mass_unit] if keys.mass_unit else force / length * given.mass_factor
        model = model.converted(rotation, origin, length, force, mass)
        _check_model(model, given.terms)
    heaviest = list(dict.fromkeys(given.masses.ids[np.argsort(-given.masses.mass)].tolist()))[:3]
    reading = _reading(keys, given, model, origin, mass)
    ship = DeckShip(keys, model, rotation, origin, content, heaviest, given.warnings, given.files, given.terms, reading)
    return ship, _stamps(given.files)


def _check_units(keys: HullDeck, given: UserModel) -> None:
    """Against those that the file states."""
    if given.units is None:
        return
    length, force = unit_names(given.units)
    stated = f"The file says that its units are {length} and {force}"
    if length not in LENGTH_UNITS or force not in FORCE_UNITS:
        raise ModelError(f"{stated}, which a config cannot name.", "Export the model in m and N.")
    if (length, force) != (keys.units, keys.force_unit):
        raise ModelError(
            f"{stated}, and the config {keys.units} and {keys.force_unit}.",
            f"Set `units: {length}` and `force_unit: {force}` under `hull`.",
        )
    mass = FORCE_UNITS[force] / LENGTH_UNITS[length]
    if keys.mass_unit and not np.isclose(MASS_UNITS[keys.mass_unit], mass):
        raise ModelError(f"{stated}, so its masses are in {_mass_name(mass)}.", "Remove hull.mass_unit.")


def _free_model(given: UserModel) -> Model:
    """With its point masses, and with no supports or loads."""
    mesh = given.elements.mesh
    if not len(mesh.shells) or len(mesh.nodes) > MOST_NODES:
        raise ModelError(f"The model has no shells, or over {MOST_NODES:,} nodes.", "Give a global model of the ship.")
    model = given.floating()
    if len(ids := given.masses.unphysical_ids):
        given.warnings.append(
            f"No body has the rotary inertias of {given.terms.masses_by_id} {listed(ids)}. "
            "The nearest possible ones were taken."
        )
    return model.with_masses(*given.masses.as_particles())


def _ship_axes(keys: HullDeck, mesh: FEMesh) -> tuple[Array, Array]:
    """The rotation from the deck's axes to the ship's, and the ship's origin in the deck's."""
    rotation, length = Frame(keys.forward, keys.up).rotation, LENGTH_UNITS[keys.units]
    plated = mesh.nodes[np.unique(mesh.shells)] @ rotation.T
    check_size(length * plated)
    low, high = plated.min(axis=0), plated.max(axis=0)
    if keys.draught >= length * (high - low)[2]:
        raise ModelError(f"The model is only {length * (high - low)[2]:.4g} m deep.", "Check hull.draught and hull.up.")
    midship = (low + high)[0] / 2 if keys.midship is None else keys.midship * rotation[0].sum()
    return rotation, np.array([midship, (low + high)[1] / 2, low[2] + keys.draught / length]) @ rotation


def _mass_name(size: float) -> str:
    return next((name for name, each in MASS_UNITS.items() if np.isclose(each, size)), f"units of {size:,.7g} kg")


def _reading(keys: HullDeck, given: UserModel, model: Model, origin: Array, mass_unit: float) -> str:
    length, breadth, depth = np.ptp(model.mesh.nodes[np.unique(model.mesh.shells)], axis=0)
    place = ", ".join(f"{each:z.6g}" for each in origin.round(6))
    parts = [
        given.describe(),
        f"in {keys.units}, {keys.force_unit} and {_mass_name(mass_unit)}" + ", as the file says" * bool(given.units),
        f"{keys.forward} forward and {keys.up} up, with midship on the waterline at its ({place})",
        f"{length:.5g} m long, {breadth:.4g} m broad and {depth:.4g} m deep",
        f"mass {np.sum(model.nodal_mass()) / 1000:,.6g} t",
        "any supports and loads left out",
    ]
    return f"{keys.deck.name}: {'; '.join(parts)}"


def _check_model(model: Model, terms: Terms) -> None:
    young = float(np.median(model.material.youngs_modulus[model.mesh.shell_material]))
    if not YOUNGS_MODULI[0] < young < YOUNGS_MODULI[1]:
        raise ModelError(
            f"The plating's Young's modulus comes to {young / 1e9:.3g} GPa.", "Check hull.units and hull.force_unit."
        )
    mass = np.add(*model.nodal_mass())
    if mass.min() < -1e-9 * mass.max():
        raise ModelError(
            f"The mass at {model.node_name(int(mass.argmin()))} is negative.", f"Correct its {terms.mass}."
        )
    check_connected(model)
    check_ungrounded(model, terms.grounded_springs)


def _check_panels(panels: PanelMesh, skin: Array, file: Path) -> None:
    triangles = geometry.fan(skin)
    triangles = geometry.clip_triangles(triangles, -triangles[..., 2]).triangles
    parts = triangles[..., 2].mean(axis=1) * geometry.triangle_area_vectors(triangles)[:, 2]
    volume, centre, still = parts.sum(), parts @ triangles[..., 0].mean(axis=1) / parts.sum(), hydrostatics(panels)
    if (
        abs(still.volume / volume - 1) > PANEL_MISMATCH
        or abs(still.buoyancy_x - centre) > PANEL_MISMATCH / 6 * panels.length
    ):
        with in_file(file):
            raise InputError(
                f"These panels displace {still.volume:,.5g} m³ about x = {still.buoyancy_x:.2f} m, and the "
                f"deck's plating {volume:,.5g} m³ about x = {centre:.2f} m.",
                "Give them in the ship's axes, with x from hull.midship; or leave them out.",
            )
