"""A model's welds and their nominal stresses, before any sub-model or load."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullfatigue.fem.material import Material
from hullfatigue.fem.metals import metals
from hullfatigue.fem.model import Model
from hullfatigue.fem.welds.plate_welds import plate_influences
from hullfatigue.fem.welds.readings import NominalInfluences
from hullfatigue.fem.welds.stiffener_ends import stiffener_influences
from hullfatigue.loads.weld_stress import ShipWelds
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.skin import outer_skin
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.names import named_welds, shell_zones
from hullfatigue.meshes.welds.regions import Regions
from hullfatigue.storage.welds import ListedWelds

NO_SECTION = "Its beam is a rod, or no web and flange have its section and offset. Give it as a bar with an offset."


@dataclass(frozen=True, eq=False)
class FoundWelds:
    welds: Welds
    material: Material
    regions: Regions
    outside: Array  # (shell,): the side that faces the sea or the air: 1, −1, or 0 for neither

    @classmethod
    def of(cls, model: Model, regions: Regions) -> "FoundWelds":
        outside = outer_skin(model.mesh, model.mesh.nodes[:, 2].max() + 1).side  # the same, whoever made the model
        welds = Welds.of(replace(model.mesh, skin=outside != 0), [each.point for each in regions.roundings])
        return cls(welds, model.material, regions, outside)

    @cached_property
    def nominal(self) -> tuple[NominalInfluences, NominalInfluences]:
        """Of the stiffeners' ends, and of the plating."""
        return stiffener_influences(self.welds, self.material), plate_influences(self.welds, self.material)

    @property
    def nominal_count(self) -> int:
        """Of those readings. The joints' are numbered after them."""
        return sum(len(each.readings) for each in self.nominal)

    def listed(self, ship: ShipWelds, of_joints: dict[int, str]) -> ListedWelds:
        """`of_joints` says, by weld, why any has no sub-model."""
        welds, readings = self.welds, ship.readings
        named = named_welds(welds)
        faults: Array = np.full(len(named.name), "", object)
        faults[np.flatnonzero(~welds.sections.is_known[welds.stiffener_ends[0]])] = NO_SECTION
        faults[list(of_joints)] = list(of_joints.values())
        zone, metal = shell_zones(welds.plating)[readings.shell], metals(self.material, readings.material)
        return ListedWelds(named, faults, readings, zone, metal)
