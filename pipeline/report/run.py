"""What the report of a run reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
import xarray as xr

from hullfatigue.assess.governing import Governing
from hullfatigue.assess.metals import with_default_curves
from hullfatigue.assess.weld_findings import weld_frame
from hullfatigue.config.fatigue import Fatigue
from hullfatigue.config.schema import Config
from hullfatigue.config.sn_settings import Curve
from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.utilisation import RuleCheck, rule_check
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.mesh import stored_conditions
from hullfatigue.storage.record import Notes


@dataclass
class Run:
    """A group is opened only if something that shows it has to be drawn."""

    config: Config
    hull: AnyShip
    groups: StoredGroups
    notes: Notes
    readings: list[str]
    files: Mapping[str, str | None]  # the digests of the stages' other files, by their place in the folder
    governing: Sequence[Governing]  # the worst first
    weld_curves: Sequence[str | Curve]
    inputs_digest: str

    def optional(self, name: str) -> xr.Dataset | None:
        return self.groups.open(name) if name in self.groups else None

    def digests(self, *starts: str) -> list[str]:
        """They stand for the groups whose names start so."""
        return [value for name, value in self.groups.digests.items() if name.startswith(starts)]

    @cached_property
    def fatigue(self) -> Fatigue:
        """With each hot spot's own curve; and with springing, its correction, which is that of the lives."""
        keys = with_default_curves(self.config.fatigue, self.notes.facts.get("verdict", {}).get("metals", {}))
        if not (springing := self.config.springing):
            return keys
        given = (keys.model_fields_set - {"correction"}) | (springing.model_fields_set & {"correction"})
        return Fatigue.model_construct(given, **dict(keys) | {"correction": springing.correction})

    @cached_property
    def transfer(self) -> xr.Dataset:
        return self.groups.open("response/transfer")

    @cached_property
    def mesh(self) -> FEMesh | None:
        return from_dataset(FEMesh, self.groups.open("mesh/structure")) if "mesh/structure" in self.groups else None

    @cached_property
    def spots(self) -> dict[str, HotSpot]:
        """One for each name that is assessed: the middle one, of the places along a hatch corner's edge."""
        labels = self.config.spot_labels
        middles = {name: labels.index(name) + labels.count(name) // 2 for name in labels}
        return {name: from_dataset(HotSpot, self.groups.open(f"mesh/hot_spot_{at}")) for name, at in middles.items()}

    @cached_property
    def welds(self) -> pd.DataFrame | None:
        table = self.optional("fatigue/welds")
        return None if table is None else weld_frame(table)

    @cached_property
    def conditions(self) -> dict[str, FloatingCondition]:
        names = (each.name for each in self.config.loading_conditions)
        return dict(zip(names, stored_conditions(self.groups), strict=True))

    @cached_property
    def rule_check(self) -> RuleCheck | None:
        return rule_check(self.config, self.hull)

    @property
    def mesh_digests(self) -> list[str]:
        return self.digests("mesh/structure", "mesh/hot_spot")
