"""The specimens as solids with fillet welds at 45°, in gmsh's OpenCASCADE kernel. Lengths in m.

Parts are fused, so no weld has a gap at its root. Only the welds on the plate that is read are built.
"""

import gmsh
import numpy as np

from support.specimens import Cruciform, Gusset, Longitudinal

occ = gmsh.model.occ
Volume = tuple[int, int]  # gmsh's dimension and tag
Range = tuple[float, float]


def about(middle: float, size: float) -> Range:
    return middle - size / 2, middle + size / 2


def box(x: Range, y: Range, z: Range) -> Volume:
    return 3, occ.addBox(x[0], y[0], z[0], x[1] - x[0], y[1] - y[0], z[1] - z[0])


def prism(corners: list[tuple[float, float, float]], length: tuple[float, float, float]) -> Volume:
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(start, end) for start, end in zip(points, np.roll(points, -1), strict=True)]
    face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    return next(each for each in occ.extrude([(2, face)], *length) if each[0] == 3)


def fillet_profile(faces: Range, level: float, leg: float, side: int) -> list[tuple[float, float]]:
    """(across, z) round both fillets of a plate that stands on (side 1) or hangs from (-1) a level surface."""
    top = level + side * leg
    return [(faces[0] - leg, level), (faces[1] + leg, level), (faces[1], top), (faces[0], top)]


def fillets_along_x(x: Range, y: Range, level: float, leg: float, side: int = 1) -> Volume:
    return prism([(x[0], across, z) for across, z in fillet_profile(y, level, leg, side)], (x[1] - x[0], 0, 0))


def fillets_along_y(x: Range, y: Range, level: float, leg: float, side: int = 1) -> Volume:
    return prism([(across, y[0], z) for across, z in fillet_profile(x, level, leg, side)], (0, y[1] - y[0], 0))


def fillet_all_round(x: Range, y: Range, level: float, leg: float) -> Volume:
    """With mitred corners."""
    sides = fillets_along_x((x[0] - 2 * leg, x[1] + 2 * leg), y, level, leg)
    ends = fillets_along_y(x, (y[0] - 2 * leg, y[1] + 2 * leg), level, leg)
    return occ.intersect([sides], [ends])[0][0]


def gusset() -> list[Volume]:
    size = Gusset
    x, y = about(0, size.length), about(0, size.thickness)
    return [
        box(about(0, size.plate_length), about(0, size.plate_width), about(0, size.plate)),
        box(x, y, (0, size.height)),
        fillet_all_round(x, y, size.plate / 2, size.leg),
    ]


def stiffener_end() -> list[Volume]:
    size, tee = Longitudinal, Longitudinal.profile
    x, y, web = about(0, size.span), about(0, size.spacing), about(0, tee.web_thickness)
    flange = about(size.flange_level, tee.flange_thickness)
    bar = (0, size.bar_length), about(0, size.bar)
    frame = box(about(0, size.frame), y, (0, size.frame_height))
    slot = box(x, about(0, size.slot_width), (size.slot_bottom, size.slot_top))
    return [
        box(x, y, about(0, size.plate)),
        box(x, web, (0, size.flange_level)),
        box(x, about(0, tee.flange_width), flange),
        *occ.cut([frame], [slot])[0],
        box(*bar, (size.flange_level, size.frame_height)),
        fillet_all_round(*bar, flange[1], size.leg),
        fillets_along_x(x, web, flange[0], size.leg, side=-1),
    ]


def cruciform() -> list[Volume]:
    size = Cruciform
    along, behind = (-size.depth - size.flange / 2, size.arm), (-size.depth, 0.0)
    y, web, inner = about(0, size.width), about(0, size.web), about(0, size.flange)
    return [
        *(box(along, y, about(z, size.flange)) for z in behind),
        *(box(about(x, size.flange), y, along) for x in behind),
        box(along, web, behind),
        box(behind, web, along),
        *(fillets_along_y(inner, y, side * size.flange / 2, size.leg, side) for side in (1, -1)),
        fillets_along_x(along, web, inner[0], size.leg, side=-1),
        fillets_along_x(behind, web, inner[1], size.leg),
    ]
