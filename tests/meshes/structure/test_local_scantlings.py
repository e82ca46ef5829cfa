"""What an entry of `plating` can do to frames and stiffeners."""

import numpy as np
import pytest

from hullfatigue.meshes import geometry
from hullfatigue.meshes.structure.zones import Role, Zone
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.sections import Sections
from support.meshes import port_half
from support.ships import BARGE


def half(*plating):
    return port_half(BARGE, {"structure.plating": list(plating)})


def test_a_frame_gets_a_bracket_under_its_deck_beam_and_its_flange_follows_that():
    plain, bracketed = half(), half({"zone": "web_frame", "x": [-1, 1], "brackets": True})
    added = bracketed.corners[len(plain.shells) :]
    assert len(added) == 1 and not added[..., 0].any() and (added[..., 1] > 2).all()
    legs = np.ptp(added[..., 1:], axis=1)
    assert geometry.areas(added) == pytest.approx(legs.prod(axis=1) / 2, rel=0.05)
    flanges = [each.nodes[each.beams[each.beam_role == Role.FRAME_FLANGE]] for each in (plain, bracketed)]
    before, after = (np.linalg.norm(np.diff(each, axis=1), axis=2).sum() for each in flanges)
    assert before - after == pytest.approx((legs.sum(axis=1) - np.hypot(*legs.T)).sum(), rel=0.05)


def test_a_solid_frame_has_the_area_of_a_bulkhead_and_no_flange():
    mesh = half({"zone": "web_frame", "x": [-1, 1], "solid": True})
    frame, bulkhead = (mesh.corners[np.isclose(mesh.corners[..., 0], x).all(axis=1)] for x in (0, 12))
    flanges = mesh.nodes[mesh.beams[mesh.beam_role == Role.FRAME_FLANGE], 0]
    assert geometry.areas(frame).sum() == pytest.approx(geometry.areas(bulkhead).sum())
    assert np.abs(flanges).min() == pytest.approx(3)


def test_some_frames_may_have_their_own_flange():
    mesh = half({"zone": "web_frame", "x": [-4, 4], "frame_flange": {"width": 150, "thickness": 20}})
    is_flange = mesh.beam_role == Role.FRAME_FLANGE
    is_within = abs(mesh.nodes[mesh.beams[is_flange], 0].mean(axis=1)) < 4
    assert mesh.beam_section[is_flange, 0] == pytest.approx(np.where(is_within, 3000e-6, 640e-6))


def test_a_stiffener_stands_on_the_thicker_of_two_plates_and_keeps_its_section():
    mesh = half({"zone": "deck", "y": [1.2, 1.8], "thickness": 30})
    sections, on_deck = (
        Sections.of(Plating.of(mesh)),
        (mesh.beam_zone == Zone.DECK) & (mesh.beam_role == Role.STIFFENER),
    )
    assert set(mesh.beam_section[on_deck, -1].round(6)) == {0.06 + 0.0045, 0.06 + 0.015}
    assert sections.sizes[on_deck] == pytest.approx(np.tile([0.12, 0.008, 0, 0], (on_deck.sum(), 1)))
