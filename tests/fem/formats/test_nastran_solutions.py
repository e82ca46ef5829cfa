"""Decks against theory, and against the commercial solvers' results for them."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.fem.formats.nastran.loads import load_cards, nodal_loads
from hullfatigue.readers.deck import load_bulk
from support.decks import THIRD_PARTY, motion, solved

DECKS = THIRD_PARTY / "decks"
needs_decks = pytest.mark.skipif(not DECKS.exists(), reason="the third-party decks are not beside the project")
E, G = 2000.0, 800.0
CANTILEVER = "GRID,1,,0.,0.,0.,,123456\nGRID,2,,10.,0.,0.\n"
PLATE = "GRID,1,,0.,0.,0.,,123456\nGRID,2,,2.,0.,0.\nGRID,3,,2.,1.,0.\nGRID,4,,0.,1.,0.,,123456\nMAT1,2,2000.,,0.\n"


@pytest.fixture
def moved(tmp_path):
    def solve(bulk, control="LOAD = 1", node=2):
        solve.result = solved(tmp_path, f"MAT1,1,{E},{G},,0.5\n{bulk}", control)
        return motion(solve.result, node) if "displacements" in solve.result.data else None

    return solve


def force(*vector, node=2, name="FORCE", system=""):
    return f"\n{name},1,{node},{system},1.,{','.join(f'{each:f}' for each in vector)}"


def reference(name):
    stored = np.load(DECKS / f"{name}.ref.npz")
    found = hullfatigue.solve(DECKS / f"{name}.bdf").data
    ours = found["displacements"].sel(node=stored["displacements_1_nid"]).to_array().values.T[:, :3]
    return ours, stored["displacements_1"][0, :, :3], found, stored


def gap(ours, theirs):
    print(f"difference: {(value := np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)):.3%}")
    return value


@needs_decks
def test_box_girders_agree_with_msc_nastran():
    assert gap(*reference("box_girder/linear_buckling_2640_elements")[:2]) < 0.01
    # These results were stored under another numbering of the nodes than their deck has.
    assert gap(*(np.sort(each, axis=0) for each in reference("box_girder/linear_buckling_1496_elements")[:2])) < 0.01


@needs_decks
def test_the_wingbox_agrees_with_simcenter():
    ours, theirs, found, stored = reference("wingbox/wingbox_stitched_together-000")
    assert gap(ours, theirs) < 0.03
    element, node = stored["cquad4_stress_1_eid_nid"].T
    centres = stored["cquad4_stress_1"][0, node == 0].reshape(-1, 2, 8)
    top, bottom = found["stresses"].sel(element=element[node == 0][::2]).to_array().values.T[:, :, None]
    fibres = centres[..., :1] / centres[:, 1:, :1]  # one PSHELL asks for its mid-plane in place of a face
    assert gap((top + bottom) / 2 + fibres * (top - bottom) / 2, centres[..., 1:4]) < 0.05


@needs_decks
@pytest.mark.parametrize(("deck", "stored", "rigid"), [("plate_py", "plate_py", 6), ("beam_modes", "beam_modes_m1", 0)])
def test_frequencies_agree_with_nastran(deck, stored, rigid):
    ours = np.array(hullfatigue.solve(DECKS / "small" / f"{deck}.dat").summary["frequencies_hz"])
    theirs = np.load(DECKS / "small" / f"{stored}.ref.npz")["freq_hz_1"]
    print(ours[rigid:] / theirs[rigid:])
    assert ours[rigid:] == pytest.approx(theirs[rigid:], rel=0.03)
    assert (ours[:rigid] < 1e-3 * ours[rigid]).all()


@needs_decks
def test_a_panel_of_beams_and_rods_has_msc_nastrans_largest_translations():
    largest = abs(hullfatigue.solve(DECKS / "small" / "modele_petite_zone.dat").data["displacements"]).max()
    assert (largest.t2.item(), largest.t3.item()) == pytest.approx((1.0219319e-2, 1.1260033e-2), rel=0.03)


@needs_decks
@pytest.mark.parametrize("name", ["cquad4", "ctria3"])
def test_every_form_of_pload4_gives_nastrans_reactions(name):
    bulk, stored = load_bulk(DECKS / "small" / f"{name}.bdf")[0], np.load(DECKS / "small" / f"{name}.ref.npz")
    for number in range(1, 8 if name == "cquad4" else 7):
        loads = nodal_loads(bulk, list(load_cards(bulk, number)), None).reshape(-1, 6)
        assert loads[:, 2] == pytest.approx(-stored[f"spc_forces_{number}"][0, :, 2], rel=1e-5), number


def test_a_bar_bends_in_the_planes_of_its_orientation_vector(moved):
    bar = CANTILEVER + "CBAR,1,1,1,2,0.,0.,1.\nPBAR,1,1,2.,3.,5.,7.\n+\n,0.5"
    found = moved(bar + force(1, 1, 1) + force(1, 0, 0, name="MOMENT"))
    assert found[:4] == pytest.approx([10 / (2 * E), 1000 / (15 * E), 1000 / (9 * E) + 10 / G, 10 / (7 * G)])


def test_an_unsymmetric_section_bends_aside(moved):
    found = moved(CANTILEVER + "CBAR,1,1,1,2,0.,1.,0.\nPBAR,1,1,2.,3.,5.,7.\n+\n,,,2." + force(0, 1, 0))
    assert found[1:3] == pytest.approx(1000 / (3 * E) * np.linalg.inv([[3, 2], [2, 5]])[0])


@pytest.mark.parametrize("offsets", ["GGG\n,,,0.,0.,2.,0.,0.,2.", "GOO\n,,,0.,2.,0.,0.,2.,0."])
def test_an_offset_bar_bends_under_an_axial_force(moved, offsets):
    found = moved(CANTILEVER + f"CBAR,1,1,1,2,0.,0.,1.,{offsets}\nPBAR,1,1,2.,3.,5.,7." + force(1, 0, 0))
    assert found[[0, 2]] == pytest.approx([10 / (2 * E) + 40 / (3 * E), 2 * 100 / (6 * E)])


def test_a_pin_carries_no_moment(moved):
    beam = (
        CANTILEVER + "GRID,3,,20.,0.,0.,,123456\nCBAR,1,1,1,2,0.,1.,0.\nCBAR,2,1,2,3,0.,1.,0.\n,6\nPBAR,1,1,2.,3.,5.,7."
    )
    assert moved(beam + force(0, 1, 1))[1:3] == pytest.approx([1000 / (2 * 9 * E), 8000 / (192 * 5 * E)])


@pytest.mark.parametrize(
    ("shape", "sizes", "area", "inertia", "centroid"),
    [
        ("BAR", "1.,2.", 2, 2 / 3, 0),
        ("TUBE", "2.,1.", 3 * np.pi, 15 * np.pi / 4, 0),
        ("BOX", "2.,4.,0.5,0.25", 3.5, (2 * 64 - 1.5 * 27) / 12, 0),
        ("I", "4.,2.,2.,0.5,0.5,0.5", 3.5, (2 * 64 - 1.5 * 27) / 12, 0),
        ("I1", "1.5,0.5,3.,4.", 3.5, (2 * 64 - 1.5 * 27) / 12, 0),
        ("T", "3.,4.,1.,1.", 6, 8.5, -1),
        ("T2", "3.,4.,1.,1.", 6, 8.5, 1),
    ],
)
def test_library_sections_have_their_areas_and_a_beams_axis_is_its_shear_centre(
    moved, shape, sizes, area, inertia, centroid
):
    for element, offset in (("BAR", 0), ("BEAM", centroid)):
        found = moved(CANTILEVER + f"C{element},1,1,1,2,0.,1.,0.\nP{element}L,1,1,,{shape}\n,{sizes}" + force(1, 0, 0))
        assert found[[0, 5]] == pytest.approx([10 / E * (1 / area + offset**2 / inertia), 10 * offset / (E * inertia)])


def test_a_channel_does_not_twist_under_a_force_through_its_shear_centre(moved):
    found = moved(CANTILEVER + "CBEAM,1,1,1,2,0.,1.,0.\nPBEAML,1,1,,CHAN\n,1.,2.,0.1,0.1" + force(0, 1, 0))
    assert abs(found[3]) < 1e-9 < found[1]


def test_springs_act_in_their_own_axes(moved):
    bush = CANTILEVER + "CBUSH,1,1,1,2,0.,0.,1.\nPBUSH,1,K,2.,4.,5.,8.,10.,20.\nCELAS2,2,3.,2,1"
    assert moved(bush + force(1, 1, 1))[:3] == pytest.approx([1 / 5, 1 / 5 + 25 / 10, 1 / 4 + 25 / 20])


def test_nodes_and_forces_in_a_cylindrical_system(moved):
    model = "CORD2C,5,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
    model += "GRID,1,,0.,0.,0.,,123456\nGRID,2,5,2.,30.,0.,5,23456\nCONROD,1,1,2,1,1."
    assert moved(model + force(1, 1, 0, system=5))[:2] == pytest.approx(2 / E * np.array([np.sqrt(3) / 2, 0.5]))


def test_an_rbe2_carries_a_moment_and_an_rbe3_spreads_a_force(moved):
    bar = CANTILEVER + "CBAR,1,1,1,2,0.,1.,0.\nPBAR,1,1,2.,3.,5.,7.\nGRID,3,,10.,2.,0.\nRBE2,2,2,123456,3"
    assert moved(bar + force(0, 0, 1, node=3))[3] == pytest.approx(20 / (7 * G))
    ends = "GRID,1,,0.,0.,0.,,12456\nGRID,2,,4.,0.,0.,,12456\nGRID,3,,1.,0.,0.\nCELAS2,1,1.,1,3\nCELAS2,2,1.,2,3\n"
    assert moved(ends + "RBE3,3,,3,3,1.,123,1,2" + force(0, 0, 1, node=3))[2] == pytest.approx(0.25)


def test_gravity_takes_added_and_point_masses_and_wtmass(moved):
    model = CANTILEVER + "CROD,1,1,1,2\nPROD,1,1,2.,,,0.4\nCONM2,2,2,,3.\nPARAM,WTMASS,0.1\nGRAV,1,,10.,1.,0.,0."
    assert moved(model)[0] == pytest.approx((1.4 * 5 + 3) * 10 / (2 * E))


def test_an_enforced_displacement_and_an_mpc(moved):
    model = CANTILEVER + "GRID,3,,20.,0.,0.\nCONROD,1,1,2,1,1.\nCONROD,2,2,3,1,1.\nSPC,4,3,1,0.6\nMPC,5,2,1,3.,3,1,-1."
    assert moved(model, "SPC = 4")[0] == pytest.approx(0.3)
    assert moved(model, "SPC = 4\nMPC = 5")[0] == pytest.approx(0.2)


def test_a_shells_offset_and_bending_ratio(moved):
    pull = force(0.5, 0, 0) + force(0.5, 0, 0, node=3)
    found = moved(PLATE + "CQUAD4,1,1,1,2,3,4,,0.3\nPSHELL,1,2,0.1,2,4.,2" + pull)
    assert found[4] == pytest.approx(-0.3 * 2 / (E * 4 * 0.1**3 / 12))


def test_inertia_relief_stretches_a_free_bar_by_half(moved):
    bar = "GRID,1\nGRID,2,,10.\nCBAR,1,1,1,2,0.,1.,0.\nPBAR,1,1,2.,3.,5.,7.\nCONM2,3,1,,0.\n,1.\nPARAM,INREL,-2"
    assert moved(bar + force(1, 0, 0))[0] == pytest.approx(10 / (2 * E) / 4)


def test_a_mass_on_an_arm_swings_at_its_own_frequency(moved):
    moved("GRID,2,,0.,0.,0.,,12345\nCELAS2,1,50.,2,6\nCONM2,2,2,,2.,3.\n,,,,,,7.\nEIGRL,1,,,1", "METHOD = 1")
    assert moved.result.summary["frequencies_hz"] == pytest.approx([np.sqrt(50 / 25) / (2 * np.pi)])


def test_a_mechanism_is_named_by_node_and_element(moved):
    with pytest.raises(hullfatigue.InputError, match="mechanism: node 2, on elements 9, moves freely"):
        moved("GRID,1,,0.,0.,0.,,12345\nGRID,2,,10.\nCBAR,9,1,1,2,0.,1.,0.\nPBAR,1,1,2.,3.,5.,7." + force(1, 0, 0))
