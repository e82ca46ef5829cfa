"""The nominal stresses at stiffeners' ends, against the class rules' formulas and beam theory."""

from dataclasses import replace

import numpy as np
import pytest

from hullfatigue.fem.welds.stiffener_ends import stiffener_influences
from hullfatigue.meshes.structure.catalogue import named_profile
from hullfatigue.meshes.welds.finding import Welds
from support.grillages import STEEL, Grillage, stresses

PRESSURE = 100.0  # kPa
TANKER = Grillage()
SMALL = Grillage(named_profile("FB 100x8"), span=1.2, spacing=0.4, plate=0.008)


def rule_section(grillage, breadth=None):
    """Z in cm³ and I in cm⁴, summed over rectangles in mm, with the rule's effective breadth."""
    profile, spacing = grillage.profile, 1000 * grillage.spacing
    ratio = 1000 * grillage.span / spacing * (1 - 1 / np.sqrt(3))
    breadth = breadth or spacing * min(1, 1.04 / (1 + 3 / ratio**1.35))
    widths = np.array([breadth, 1000 * profile.web_thickness, 1000 * profile.flange_width])
    heights = 1000 * np.array([grillage.plate, profile.height, profile.flange_thickness])
    levels, areas = np.cumsum(heights) - heights / 2, widths * heights
    neutral = areas @ levels / areas.sum()
    inertia = areas @ (heights**2 / 12 + (levels - neutral) ** 2)
    return inertia / (heights.sum() - neutral) / 1e3, inertia / 1e4


def at_middle_frame(grillage, mesh=None, **loads):
    """Axial and bending stress (side, 2) of the middle longitudinal, aft of the frame and then forward."""
    mesh = mesh or grillage.mesh
    found = stiffener_influences(Welds.of(mesh), STEEL)
    stress = stresses(found, *grillage.solved(mesh, **loads)).reshape(-1, 2)
    ends = found.readings[::2]
    here = np.isclose(ends.point[:, :2], [2 * grillage.span, 2 * grillage.spacing]).all(axis=1)
    return stress[here][np.argsort(ends.direction[here, 0])]


@pytest.mark.parametrize(("along", "across"), [(1, 1), (2, 1), (3, 1), (4, 1), (8, 2)])
@pytest.mark.parametrize("grillage", [TANKER, SMALL], ids=["tee", "flat bar"])
def test_pressure_between_fixed_frames_gives_the_rules_stress_on_any_mesh(grillage, along, across):
    rule = 1000 * grillage.spacing * grillage.span**2 * PRESSURE / (12 * rule_section(grillage)[0])
    found = at_middle_frame(replace(grillage, along=along, across=across), pressure=1000 * PRESSURE)
    assert found.sum(axis=1) == pytest.approx([-rule, -rule], rel=0.05)


def test_an_angle_has_the_rules_factor_for_its_flange():
    angle = Grillage(named_profile("L 300x100x12x16"))
    tee = replace(angle, profile=replace(angle.profile, is_angle=False))
    eta = 1e12 * 3.0**4 / (100**3 * 16 * 300**2 * (4 * 300 / 12**3 + 800 / 15**3))
    warping = 3 * (1 + eta / 280) / (1 + eta / 40) * (1 - 12 / 100) ** 2
    factor = (1 + warping) / (1 + warping * 284**2 * 12 / (4000 * rule_section(angle)[0]))
    bending = [at_middle_frame(each, pressure=1e5)[0, 1] for each in (angle, tee)]
    assert bending[0] / bending[1] == pytest.approx(factor, rel=0.005)
    assert factor > 1.15


def test_a_stretch_is_axial_stress_alone():
    found = at_middle_frame(TANKER, moved=lambda nodes: np.outer(nodes[:, 0], np.eye(6)[0]) * 100e6 / 206e9)
    assert found == pytest.approx(np.array([[100, 0], [100, 0]]), abs=0.01)


@pytest.mark.parametrize("along", [1, 2, 3, 6])
def test_a_frames_deflection_bends_the_stiffener_as_timoshenkos_beam(along):
    def deflected(nodes):
        return np.outer(np.isclose(nodes[:, 0], 3 * TANKER.span), np.eye(6)[2]) * 1e-3

    inertia = 1e4 * rule_section(TANKER, 800)[1]
    in_shear = 12 * 2.6 * inertia / (5 / 6 * 300 * 12 * 3000**2)
    moment = 6 * 206e3 * inertia / 3000**2 / (1 + in_shear)
    aft, forward = at_middle_frame(replace(TANKER, along=along), moved=deflected).sum(axis=1)
    assert forward == pytest.approx(-moment / (1000 * rule_section(TANKER)[0]), rel=0.05)
    assert aft == pytest.approx(0, abs=0.01)


def test_which_way_a_beam_runs_changes_nothing():
    mesh = TANKER.mesh
    is_turned = np.random.default_rng(0).random(len(mesh.beams)) < 0.5
    turned = replace(mesh, beams=np.where(is_turned[:, None], mesh.beams[:, ::-1], mesh.beams))
    loads = {"pressure": 1e5, "moved": lambda nodes: np.outer(np.sin(nodes[:, 0]), np.eye(6)[2]) * 1e-3}
    assert at_middle_frame(TANKER, turned, **loads) == pytest.approx(at_middle_frame(TANKER, **loads), abs=1e-6)


def test_an_added_pressure_gives_the_same_stress_as_one_in_the_model():
    mesh = TANKER.mesh
    found = stiffener_influences(Welds.of(mesh), STEEL)
    displacements, pressures = TANKER.solved(mesh, pressure=1e5)
    middle = np.isclose(found.readings.point[:, 1], 2 * TANKER.spacing)
    in_model, added = stresses(found, displacements, pressures), (found.of_added_pressure @ pressures)[:, 0]
    assert added[middle] == pytest.approx(in_model[middle], abs=0.02 * np.abs(in_model[middle]).max())
