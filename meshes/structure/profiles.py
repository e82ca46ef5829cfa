"""Cross-sections of beams."""

from dataclasses import astuple, dataclass, field
from typing import NamedTuple, Self

import numpy as np

from hullfatigue.meshes.geometry import Array

# Columns of a row of beam properties. The beam's z axis runs along its web, away from the plate.
SECTION_COLUMNS = ("area", "inertia_y", "inertia_z", "torsion", "shear_area_y", "shear_area_z", "offset")


class WithPlate(NamedTuple):
    """A profile that bends together with a strip of plating."""

    modulus: Array  # at its free edge, m³
    radius_of_gyration: Array  # m


class PlatedSection(NamedTuple):
    """Of a profile and a strip of plating. Heights are above the plating's mid-plane, in m."""

    area: Array
    neutral_axis: Array
    inertia: Array

    @classmethod
    def of(cls, area: Array, inertia: Array, centroid: Array, thickness: Array, breadth: Array | float) -> Self:
        """From the profile's own properties."""
        plate = thickness * breadth
        neutral_axis = centroid * area / (area + plate)
        return cls(area + plate, neutral_axis, inertia + plate * (thickness**2 / 12 + centroid * neutral_axis))


@dataclass(frozen=True)
class Profile:
    """A web and any flange, in m. The height is that of the web alone.

    An angle is taken as a tee, since its plating keeps it from bending askew.
    """

    height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    name: str = field(default="", compare=False)  # in the catalogue
    is_angle: bool = False  # or a bulb flat: its flange is all on one side of the web

    def __str__(self) -> str:
        web, flange = (f"{1000 * a:g}x{1000 * b:g}" for a, b in (astuple(self)[:2], astuple(self)[2:4]))
        return self.name or (f"T {web}/{flange}" if self.flange_width else f"FB {web}")

    @property
    def area(self) -> float:
        return self.height * self.web_thickness + self.flange_width * self.flange_thickness

    @property
    def asymmetry(self) -> float:
        """The class rules' β: 0 for a tee, and nearly 1 for an angle."""
        return 1 - self.web_thickness / self.flange_width if self.is_angle else 0.0

    def with_plate(self, thickness: Array, breadth: float) -> WithPlate:
        area, inertia, *_, centroid = self.properties(0.0)
        together = PlatedSection.of(area, inertia, centroid + thickness / 2, thickness, breadth)
        to_free_edge = thickness / 2 + self.height + self.flange_thickness - together.neutral_axis
        return WithPlate(together.inertia / to_free_edge, np.sqrt(together.inertia / together.area))

    def properties(self, plate_thickness: float) -> Array:
        """A row of SECTION_COLUMNS, for the profile standing on the face of a plate."""
        # Each pair is the web, then the flange.
        widths = np.array([self.web_thickness, self.flange_width])
        heights = np.array([self.height, self.flange_thickness])
        levels = np.array([self.height / 2, self.height + self.flange_thickness / 2])
        areas = widths * heights
        centroid = areas @ levels / areas.sum()
        return np.array([
            areas.sum(),
            areas @ (heights**2 / 12 + (levels - centroid) ** 2),
            areas @ widths**2 / 12,
            areas @ np.minimum(widths, heights) ** 2 / 3,
            5 / 6 * (areas[1] or areas[0]),
            5 / 6 * (areas[0] or areas[1]),
            plate_thickness / 2 + centroid,
        ])  # fmt: skip
