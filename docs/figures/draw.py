"""Draw the manual's pictures of the axes, the geometry keys and the named joints: `python docs/figures/draw.py`.

They are of a ship that the product builds, so they show what the keys really do.
"""

from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from hullfatigue.config.reader import load_config
from hullfatigue.meshes.details.joints import HATCH_CORNER, JOINTS, hot_spot
from hullfatigue.meshes.geometry import fan
from hullfatigue.meshes.hulls.sections import section_lines
from hullfatigue.report.drawing import BLUE, INK, RED, WATER, WIDTH, rendered
from hullfatigue.report.ship_figures import STEEL, paint
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.utilisation import rule_check

HERE = Path(__file__).parent
QUICK = HERE.parents[1] / "configs" / "quick.yaml"
SHAPES = {
    "hull.stem_rake": 25,
    "hull.cross_deck.setback_fore": 3,
    "hull.cross_deck.setback_aft": 2,
    "hull.cross_deck.radius_fore": 2,
    "hull.cross_deck.sweep_aft": 4.8,
    "hull.cross_deck.main_haunch": {"breadth": 0.7, "height": 0.8},
}
CODE = {"family": "DejaVu Sans Mono", "fontsize": 9, "color": RED}
BEHIND_TEXT = {"facecolor": "white", "linewidth": 0, "pad": 1}


def built(overrides):
    config = load_config(QUICK, overrides)[0]
    check = rule_check(config, checked_hull(config))
    return config, check, np.concatenate([check.half.corners, check.half.mirrored().corners])


def arrow(axis, start, end, colour, style="-|>"):
    axis.annotate("", end, start, arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0})


def dimension(axis, start, end, name, offset=(0, 0), **text):
    arrow(axis, start, end, RED, "<|-|>")
    place = np.mean([start, end], axis=0) + offset
    axis.text(*place, name, **{"ha": "center", "va": "center", "bbox": BEHIND_TEXT} | CODE | text)


def pointer(axis, point, place, name, **text):
    line = {"arrowstyle": "-", "color": RED, "linewidth": 0.7}
    axis.annotate(name, point, place, arrowprops=line, **{"va": "center"} | CODE | text)


def guide(axis, start, end):
    axis.plot(*np.transpose([start, end]), color=RED, linewidth=0.5, linestyle=":")


def axes_figure():
    _, _, corners = built({})
    figure = Figure(figsize=(WIDTH, 4), layout="constrained")
    ship, rose = figure.subplots(1, 2, width_ratios=[1.5, 1])
    screen = paint(ship, corners, STEEL, np.array([0.55, 0.8, 0.45]), 0)
    names = ("x, forward\nsurge, roll", "y, to port\nsway, pitch", "z, up\nheave, yaw")
    for name, end in zip(names, np.diag([33, 17, 13]), strict=True):
        arrow(ship, (0, 0), screen @ end, RED)
        ship.text(*screen @ (end * (1 + 4.5 / end.sum())), name, color=RED, ha="center", va="center")
    ship.plot(0, 0, "o", color=RED)
    ship.set(
        title="The origin is amidships, on the centre plane and the design waterline", xlim=(-36, 24), ylim=(-14, 18)
    )

    paint(rose, corners[..., [1, 0, 2]] * [-1, 1, 1], STEEL, np.array([0, 0, 1.0]), 0)
    seas = {0: "following", 45: "", 90: "from\nstarboard", 135: "", 180: "head", 225: "", 270: "from\nport", 315: ""}
    for heading, name in seas.items():
        travel = np.array([-np.sin(np.radians(heading)), np.cos(np.radians(heading))])
        arrow(rose, -40 * travel, -29 * travel, WATER)
        rose.text(*-50 * travel, f"{heading}°\n{name}".strip(), color=BLUE, ha="center", va="center")
    rose.set(title="A heading is where the waves travel to", xlim=(-60, 60), ylim=(-58, 58))
    for axis in (ship, rose):
        axis.set_axis_off()
    return figure


def geometry_figure():
    config, check, corners = built(SHAPES)
    hull, side, box, deck = config.hull, config.hull.side_hulls, check.ship.cross_deck, check.ship.deck
    figure = Figure(figsize=(WIDTH, 10), layout="constrained")
    profile, plan, section = figure.subplots(3, 1, height_ratios=[1, 2.2, 2.3])
    half, (aft, fore), offset = hull.length / 2, side.stagger + np.array([-0.5, 0.5]) * side.length, side.clearance

    paint(profile, corners, STEEL, np.array([0, -1.0, 0]), 0)
    profile.axhline(0, color=WATER, linewidth=0.8)
    dimension(profile, (-half, -3.6), (half, -3.6), "length")
    for x in (-half, half):
        guide(profile, (x, 0), (x, -3.6))
    dimension(profile, (5, -hull.draught), (5, 0), "draught", (0.5, 0), ha="left")
    dimension(profile, (12, -hull.draught), (12, deck), "depth", (0.5, 1), ha="left")
    pointer(profile, (half + 0.7, 1.5), (half - 3, 4.6), "stem_rake", ha="center")
    pointer(profile, (-half, -hull.draught * hull.transom_draught), (-half + 2, -2.6), "transom_draught")
    profile.set(title="Profile", xlim=(-28, 28), ylim=(-4.5, 5.5))

    paint(plan, corners, STEEL, np.array([0, 0, -1.0]), 0)
    plan.plot([-27, 27], [0, 0], "-.", color=INK, linewidth=0.5)
    for x, y in ((0, -8.2), (side.stagger, -8.2), (aft, 8.5), (fore, 8.5), (box.aft, 7), (box.fore, 7)):
        guide(plan, (x, 0 if x == 0 else np.copysign(offset, y)), (x, y))
    dimension(plan, (0, -8.2), (side.stagger, -8.2), "stagger, negative aft", (0, -0.9))
    dimension(plan, (aft, 8.5), (fore, 8.5), "side_hulls.length")
    dimension(plan, (box.fore, 7), (fore, 7), "setback_fore", (2, 0), ha="left")
    dimension(plan, (box.aft, 7), (aft, 7), "setback_aft", (-1.5, 0), ha="right")
    pointer(plan, (box.fore + 0.6, -3.05), (4, -5), "radius_fore")
    pointer(plan, (box.aft - 2.4, -3.3), (-27.5, -7), "sweep_aft")
    pointer(plan, (-half, 1), (-28, 4), "transom")
    plan.set(title="From below", xlim=(-28, 28), ylim=(-10, 9.5))

    lines = section_lines(fan(corners), side.stagger + 0.3)
    section.add_collection(LineCollection(list(lines), colors=INK, linewidths=1))
    section.axhline(0, color=WATER, linewidth=0.8)
    guide(section, (0, -2.2), (0, 3.7))
    guide(section, (offset, -1.2), (offset, 3.7))
    dimension(section, (0, 3.6), (offset, 3.6), "clearance")
    dimension(section, (-2.25, -0.15), (2.25, -0.15), "beam, amidships", (0, -0.3))
    dimension(section, (-3.9, 0), (-3.9, box.wet_deck), "wet_deck_height", (-2.2, 0), ha="right")
    dimension(
        section,
        (offset - side.beam / 2, -0.15),
        (offset + side.beam / 2, -0.15),
        "side_hulls.beam",
        (0.8, -0.2),
        ha="left",
    )
    pointer(section, (2.65, 1.3), (3, 0.5), "main_haunch")
    pointer(section, (-offset, -side.draught), (-6.2, -1.6), "side_hulls.draught", ha="right")
    section.set(title="Section through the cross-deck", xlim=(-10.5, 10.5), ylim=(-2.3, 4.1), aspect="equal")
    for axis in (profile, plan, section):
        axis.set_axis_off()
    return figure


def joints_figure():
    _, check, _ = built({})
    figure = Figure(figsize=(WIDTH, 6.6), layout="constrained")
    plan, section = figure.subplots(2, 1, height_ratios=[1, 1.1])
    points = {
        joint: hot_spot(
            check.half, check.ship, check.scantlings, joint, None, 5 if joint == "deck_at_side" else None
        ).point
        for joint in JOINTS
        if joint != HATCH_CORNER
    }
    paint(plan, check.half.corners, STEEL, np.array([0, 0, 1.0]), 0)
    in_plan = {
        "cross_deck_front_at_deck": ("cross_deck_front_*", (11, 8)),
        "cross_deck_aft_at_deck": ("cross_deck_aft_*", (-19, -3)),
        "wet_deck_at_main_hull": ("wet_deck_at_main_hull", (-4, -2.5)),
        "wet_deck_at_side_hull": ("wet_deck_at_side_hull", (-12, 8.5)),
        "deck_at_side": ("deck_at_side", (13, -2.5)),
    }
    for joint, (name, place) in in_plan.items():
        pointer(plan, points[joint][:2], place, name, ha="center")
        plan.plot(*points[joint][:2], "o", color=RED)
    plan.set(title="The port half in plan, with the bow to the right", xlim=(-28, 27), ylim=(-4.5, 10))

    lines = section_lines(fan(check.half.corners), points["wet_deck_at_main_hull"][0] + 0.3)
    section.add_collection(LineCollection(list(lines), colors=INK, linewidths=1))
    section.axhline(0, color=WATER, linewidth=0.8)
    in_section = [
        (
            "*_at_deck, deck_at_side",
            [points["wet_deck_at_main_hull"][1] + 0.06, check.ship.deck],
            (-0.6, 3.7),
            "right",
        ),
        ("*_at_wet_deck, wet_deck_at_main_hull", points["wet_deck_at_main_hull"][1:], (-0.6, 0.8), "right"),
        ("wet_deck_at_side_hull", points["wet_deck_at_side_hull"][1:], (6.4, 0.8), "left"),
    ]
    for name, point, place, side in in_section:
        pointer(section, point, place, name, ha=side)
        section.plot(*point, "o", color=RED)
    section.set(title="In section", xlim=(-8, 11), ylim=(-2.2, 4.2), aspect="equal")
    for axis in (plan, section):
        axis.set_axis_off()
    return figure


if __name__ == "__main__":
    for name, draw in (("axes", axes_figure), ("geometry", geometry_figure), ("joints", joints_figure)):
        (HERE / f"{name}.png").write_bytes(rendered("png", draw))
