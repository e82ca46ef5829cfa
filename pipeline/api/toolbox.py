"""The public functions that start from transfer functions or fatigue tests, with no ship."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr
from pydantic import BaseModel

from hullfatigue.api.analysis import Analysis, File, analysis
from hullfatigue.assess import statistics as extremes
from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.findings import coarse_frequencies, findings, hot_spot_facts
from hullfatigue.assess.fit import fitted
from hullfatigue.assess.plausibility import absurd_stresses
from hullfatigue.assess.sensitivity import sensitivity_table
from hullfatigue.assess.service import Service
from hullfatigue.config.fatigue import Sensitivity
from hullfatigue.config.faults import validated
from hullfatigue.config.readings import readings_in
from hullfatigue.config.sn_settings import sn_curve
from hullfatigue.config.standalone import DamageKeys, FitKeys, OperatingProfile, Reading, StatisticsKeys, WeibullKeys
from hullfatigue.errors import InputError, in_file
from hullfatigue.fatigue.ranges import Resistance
from hullfatigue.fatigue.rules import long_term_weibull
from hullfatigue.readers import transfer as sources
from hullfatigue.readers.fatigue_tests import read_tests
from hullfatigue.storage.tables import frames
from hullfatigue.storage.transfer_functions import STRESS, higher_faces

MOST_PARTS = 20_000_000  # values in damage_parts

Transfer = File | Sequence[File] | xr.DataArray


def read_transfer(source: File | Sequence[File], **keys: Any) -> xr.DataArray:
    """Transfer functions by response, loading, speed, heading and omega, from files or a run's folder.

    Keys: responses, head_seas, symmetric, scale, speed, name, wamit_length, wamit_first_column.
    """
    paths = [Path(each) for each in ([source] if isinstance(source, str | PathLike) else source)]
    if not paths:
        raise InputError("No file is given.", "Give one or more.")
    return sources.read_transfer(paths, sources.Reading(**dict(validated(Reading, keys))))


def damage(transfer: Transfer, **keys: Any) -> Analysis:
    """The damage and life of every stress. The keys are those of a config's `fatigue`, and `loading_shares`."""
    checked = validated(DamageKeys, keys)
    stress = _stresses(transfer, checked)
    service = Service.of(checked, stress, checked.shares_of(stress.loading.values.tolist()))
    worse = Assessment(stress, checked, service).governing(MOST_PARTS)
    result, warnings = findings(worse)
    if "face" in stress.coords:
        result["governing_face"] = ("hot_spot", worse.stress.face.values)
    warnings = [*_assumptions(stress, checked), *service.warnings(), *warnings, *coarse_frequencies(worse)]
    facts, inputs = {"hot_spots": hot_spot_facts(result)}, checked.model_dump(mode="json")
    found = analysis("damage", facts, inputs, warnings, {"damage": result}, _readings(stress, checked))
    return replace(found, _assessment=worse)


def sensitivity(transfer: Transfer, vary: Mapping[str, Sequence[Any]], **keys: Any) -> Analysis:
    """The damage for every combination in `vary`, which has the keys of a config's `sensitivity`."""
    checked, lists = validated(DamageKeys, keys), validated(Sensitivity, vary)
    for variant in lists.variants(checked):
        variant.check_shares()
    stress = _stresses(transfer, checked)
    loading_shares = checked.shares_of(stress.loading.values.tolist())
    table, of_variants = sensitivity_table(stress, checked, lists, loading_shares)
    first = next(lists.variants(checked))
    worse = Assessment(stress, first, Service.of(first, stress, loading_shares)).governing(0)
    warnings = [
        *_assumptions(stress, checked, any(isinstance(each, Mapping) for each in lists.heading_shares)),
        *of_variants,
    ]
    warnings += [*findings(worse).warnings, *coarse_frequencies(worse)]  # the first combination speaks for all
    data, inputs = {"sensitivity": table}, checked.model_dump(mode="json")
    facts = {"rows": frames(data)["sensitivity"].to_dict("records")}
    return analysis(
        "sensitivity", facts, inputs, list(dict.fromkeys(warnings)), data, _readings(stress, checked, lists)
    )


def statistics(transfer: Transfer, **keys: Any) -> Analysis:
    """Short- and long-term values of every response. The keys are those of `statistics`, and the seas of `fatigue`."""
    checked = validated(StatisticsKeys, keys)
    responses = higher_faces(_responses(transfer))
    checked.check_names(responses.response.values.tolist())
    service = Service.of(checked, responses, checked.shares_of(responses.loading.values.tolist()))
    data = {"long_term": extremes.long_term(responses, checked, service)}
    if checked.sea_states:
        data["short_term"] = extremes.short_term(responses, checked, service)
    warnings = [*_assumptions(responses, checked), *service.warnings(), *absurd_stresses(responses, service)]
    warnings += extremes.statistics_warnings(data, service)
    warnings += extremes.unresolved_peaks(responses, data["long_term"], service)
    facts, inputs = extremes.statistics_facts(data), checked.model_dump(mode="json")
    return analysis("statistics", facts, inputs, warnings, data, _readings(responses, checked))


def fit_sn(tests: File, *, slope: float | None = None, std: float | None = None) -> Analysis:
    """The mean and design S-N curves of a table of tests. What is not given is estimated."""
    checked = validated(FitKeys, {"slope": slope, "std": std})
    specimens = read_tests(Path(tests))
    with in_file(tests):
        facts, data, warnings = fitted(specimens, checked)
    inputs = checked.model_dump(mode="json")
    return analysis("fit", facts, inputs, [*specimens.warnings, *warnings], {"tests": data}, specimens.readings)


def weibull_damage(stress_range: float, *, shape: float, cycles: float, curve: Any, probability: float = 1e-4) -> float:
    """The damage of Weibull-distributed ranges, of which `stress_range` in MPa is exceeded with the probability."""
    given = {"stress_range": stress_range, "shape": shape, "cycles": cycles, "curve": curve, "probability": probability}
    keys = validated(WeibullKeys, given)
    resistance = Resistance(sn_curve(keys.curve))
    return keys.cycles * long_term_weibull(keys.stress_range, keys.probability, keys.shape, resistance)


def _responses(transfer: Transfer) -> xr.DataArray:
    return sources.checked(transfer) if isinstance(transfer, xr.DataArray) else read_transfer(transfer)


def _stresses(transfer: Transfer, keys: DamageKeys) -> xr.DataArray:
    responses = _responses(transfer)
    is_stress = responses.unit.values == STRESS
    if not is_stress.any():
        raise InputError(
            f"No response is a stress: the units are {', '.join(sorted(set(responses.unit.values.tolist())))}.",
            "Choose one with --response, and give its MPa per unit with --scale.",
            file=responses.attrs.get("source", ""),
        )
    keys.check_names(set(responses.response.values[is_stress].tolist()))
    return responses if is_stress.all() else responses.isel(response=is_stress)


def _readings(responses: xr.DataArray, *keys: BaseModel) -> list[str]:
    of_keys = (reading for each in keys for reading in readings_in(each))
    return list(dict.fromkeys([*responses.attrs.get("readings", ()), *of_keys]))


def _assumptions(responses: xr.DataArray, keys: OperatingProfile, varies_shares: bool = False) -> list[str]:
    warnings = list(responses.attrs.get("warnings", ()))
    tells_bow_from_stern = responses.speed.values.any() or keys.heading_shares or varies_shares
    if responses.attrs.get("convention_assumed") and tells_bow_from_stern:
        warnings.append("180° is taken to be head seas. State the file's convention with --head-seas 180 or 0.")
    if responses.sizes["loading"] > 1 and keys.loading_shares is None:
        warnings.append("The loading conditions are taken to have equal shares. State them with --loading-shares.")
    if responses.sizes["speed"] > 1 and not (keys.speed_shares or keys.speed_by_hs):
        warnings.append("The speeds are taken to have equal shares. State them with --speed-shares or --speed-by-hs.")
    return warnings
