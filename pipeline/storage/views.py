"""The .vtu files that show a run: which fields each has, and under what names."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hullfatigue.fem.global_modes import GlobalModes
from hullfatigue.hydro.steady import SteadyFlow
from hullfatigue.loads.peak_cases import PeakCase
from hullfatigue.meshes import vtu
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.free_surface import FreeSurface
from hullfatigue.meshes.panels.panel_mesh import PanelMesh, with_mirror_image
from hullfatigue.meshes.structure.fe_mesh import FEMesh


def write_structure(path: Path, mesh: FEMesh) -> None:
    shown = {"zone": mesh.zone, "thickness_mm": 1000 * mesh.thickness, "skin": 1 * mesh.skin, "element": mesh.shell_id}
    vtu.write_mesh(path, mesh=mesh, shell_fields=shown)


def write_panels(path: Path, panels: PanelMesh) -> None:
    corners = np.concatenate([with_mirror_image(panels.surface), with_mirror_image(panels.lid)])
    is_lid = np.arange(len(corners)) >= len(panels)
    vtu.write_faces(path, corners, {"lid": is_lid.astype(int)})


def write_free_surface(path: Path, surface: FreeSurface) -> None:
    vtu.write_faces(path, surface.cells[surface.wet], {"beach": surface.beach[surface.wet]})


def write_steady_wave(path: Path, flow: SteadyFlow) -> None:
    cells = with_mirror_image(flow.surface.cells[flow.surface.wet])
    vtu.write_faces(path, cells, {"elevation m": np.tile(flow.elevation, 2)})


def write_modes(path: Path, mesh: FEMesh, modes: GlobalModes) -> None:
    translations = modes.shapes.reshape(-1, 6, len(modes.kinds))[:, :3]
    scaled = (translations / np.linalg.norm(translations, axis=1).max(axis=0)).astype(np.float32)
    shown = {
        f"mode {at + 1}, {kind}, {modes.frequencies[at]:.3f} Hz": scaled[..., at] for at, kind in enumerate(modes.kinds)
    }
    vtu.write_mesh(path, mesh=mesh, shell_fields={}, node_fields=shown)


def write_stress(path: Path, mesh: FEMesh, peaks: Sequence[PeakCase], von_mises: Array) -> None:
    """`von_mises` is (shell, case), in MPa/m."""
    shown = {f"von Mises MPa/m, {peak.label}": each for peak, each in zip(peaks, von_mises.T, strict=True)}
    vtu.write_mesh(path, mesh=mesh, shell_fields=shown)


def write_pressure(path: Path, panels: PanelMesh, peaks: Sequence[PeakCase]) -> None:
    shown = {
        f"{part} Pa/m, {peak.label}": take(peak.loads.pressure[0])
        for peak in peaks
        for part, take in (("amplitude", np.abs), ("real", np.real), ("imag", np.imag))
    }
    vtu.write_faces(path, corners=with_mirror_image(panels.surface), fields=shown)


def write_damage_map(path: Path, mesh: FEMesh, damage: Array, directions: Array) -> None:
    shown = {
        "screening damage": damage,
        "log10 of screening damage": np.log10(np.maximum(damage, 1e-12)),
        "stress direction": directions,
    }
    shells_alone = mesh.take(np.arange(len(damage)), np.empty(0, int))
    vtu.write_mesh(path, mesh=shells_alone, shell_fields=shown)


def write_weld_damage(path: Path, mesh: FEMesh, damage: Array) -> None:
    """`damage` (shell,) is that of the worst weld on each, or on a stiffener that stands on it."""
    shown = {"weld damage": damage, "log10 of weld damage": np.log10(damage.clip(1e-3, 1e3))}
    vtu.write_mesh(path, mesh=mesh.take(np.arange(len(damage)), np.empty(0, int)), shell_fields=shown)
