"""The damage under every combination of some assumptions."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.findings import Findings
from hullfatigue.assess.plausibility import absurd_curves
from hullfatigue.assess.service import Service
from hullfatigue.config.base import require_distinct
from hullfatigue.config.climate import WaveClimate
from hullfatigue.config.fatigue import Damage, Sensitivity
from hullfatigue.storage.datasets import variable
from hullfatigue.storage.transfer_functions import largest_of_each


def sensitivity_table(
    stress: xr.DataArray, base: Damage, lists: Sensitivity, loading_shares: Sequence[float]
) -> Findings:
    """`damage` and `life_years` by the lists' keys and hot spot, and the warnings of the seas and curves."""
    axes = {key: [_label(value) for value in values or [getattr(base, key)]] for key, values in lists}
    for key, labels in axes.items():
        require_distinct(labels, "value", (key,))
    names, rows, warnings = stress.response.values, [], []
    service, last_seas = None, None
    for keys in lists.variants(base):
        seas = keys.scatter, keys.heading_shares, keys.spreading
        if service is None or seas != last_seas:
            service, last_seas = Service.of(keys, stress, loading_shares), seas
            warnings += service.warnings()
        assessment = Assessment(stress, keys, service)
        result = assessment.result
        warnings += absurd_curves(assessment.sn_settings)
        worse = largest_of_each(names, result.damage.values)
        rows.append([result.damage.values[worse], result.life_years.values[worse]])
    axes["hot_spot"] = list(dict.fromkeys(names.tolist()))
    damage, life = np.moveaxis(np.array(rows), 1, 0).reshape(2, *map(len, axes.values()))
    table = {"damage": variable(" ".join(axes), damage, "1"), "life_years": variable(" ".join(axes), life, "year")}
    return Findings(xr.Dataset(table, axes), list(dict.fromkeys(warnings)))


def _label(value: object) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{heading:g}°:{share:g}" for heading, share in value.items())
    return value.name if isinstance(value, WaveClimate) else "equal" if value is None else str(value)
