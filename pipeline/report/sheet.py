"""The sheet of one weld: where it is, how its stress is read, and its damage in steps that can be checked by hand."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gamma, gammaincc

from hullfatigue.assess.governing import Governing
from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fatigue import bandwidth
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.damage import YEAR
from hullfatigue.fatigue.moments import zero_crossing_rate
from hullfatigue.fatigue.ranges import Resistance, weibull_damage
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.basis import CORRECTIONS
from hullfatigue.report.document import Document
from hullfatigue.report.inputs import speed_text
from hullfatigue.report.sheet_figures import damage_figure, site_figure
from hullfatigue.report.terminal import figure
from hullfatigue.report.workbook import Workbook

CLASSES = 14  # of stress range, at most, before the last
STEPS_IN_CLASS = 40
NEGLIGIBLE = 1e-3  # of each moment, at each end of the frequencies
PHASES = ("protected", "corroding")


def add_sheet(document: Document, governing: Governing, mesh: FEMesh | None, name: str, data: Any = None) -> None:
    """`name` starts those of its files. `data` stands for the ship and its loads."""
    worked, terms = governing.worked, None
    document.section(f"Sheet: {governing.name}", new_page=True)
    document.fields(name, _fields(governing))
    if mesh and governing.site:
        data = data, governing.site, governing.description, worked.worst_wave, governing.scf
        note = f"In {_wave_text(worked)}, per metre of amplitude. The arrow is the stress that is read."
        title = "Where it is, and the mesh round it"
        document.figure(f"{name}_site.png", title, lambda: site_figure(mesh, governing), note=note, data=data)
        terms = pd.DataFrame(document.kept(f"{name}_terms.json", lambda: _terms(governing), data, worked.in_worst_wave))
        _add_terms(document, name, terms, governing)
    classes = _classes(worked)
    read_outs = terms.iloc[:, 1].tolist() if terms is not None and governing.distances else []
    document.figure(
        f"{name}_damage.svg",
        "From stress to damage",
        damage_figure,
        worked,
        governing.distances,
        read_outs,
        data=(classes, worked.worst_spectrum, read_outs),
    )
    note = (
        "The cycles are those of all sea states over the design life, after the bandwidth correction. A class's "
        "equivalent range does its damage in as many cycles; it includes any effect of mean stress."
    )
    document.table(f"{name}_ranges", "Long-term stress ranges, and Miner's sum", classes, note=note, digits=4)
    _add_sea_state(document, name, worked)
    _add_files(document, name, governing)


def _wave_text(worked: WorkedDamage) -> str:
    (loading, speed, heading, omega), encounters = worked.worst_wave, worked.service.encounters
    return (
        f"a regular wave of {encounters.omega[omega]:.3g} rad/s at {encounters.heading[heading]:g}° and "
        f"{speed_text(encounters.speed[speed])}, ‘{worked.service.loadings[loading]}’"
    )


def _fields(governing: Governing) -> dict[str, str]:
    worked, site = governing.worked, governing.site
    settings, fields = worked.settings, {"Detail": governing.description} if governing.description else {}
    if site:
        fields["Read at"] = "x = {:z.3f} m, y = {:z.3f} m, z = {:z.3f} m".format(*site.point)
        fields["Read at"] += f", in a plate {1000 * site.thickness:.3g} mm thick"
        on_face = f", on the face whose normal is {_vector(site.face)}" if site.face.any() else ""
        fields["Direction"] = f"along {_vector(site.direction)}{on_face}"
    thickness_factor = worked.assessment.factors[0] / settings.scf
    means = dict.fromkeys(block.phases[0].resistance.mean_stress for block in worked.blocks)
    fields["S-N curve"] = f"{settings.curve}, with a thickness factor of {thickness_factor:.4g} on stress"
    if settings.mean_stress is not None:
        fields["Mean stress"] = f"{', '.join(f'{each:z.4g}' for each in means)} MPa"
    life = worked.assessment.keys.design_life_years
    return fields | {"Damage": f"{worked.damage:.4g} in {life:g} years", "Life": f"{figure(worked.life_years)} years"}


def _vector(values: Array) -> str:
    return "({:z.2f}, {:z.2f}, {:z.2f})".format(*values / np.linalg.norm(values))


def _terms(governing: Governing) -> list[dict[str, Any]]:
    """At the instant when the assessed stress is highest."""
    phase = np.exp(-1j * np.angle(governing.worked.in_worst_wave))
    return [
        {"Read-out": term.name, "MPa/m": (term.stress * phase).real, "Factor": float(term.factor)}
        for term in governing.terms()
    ]


def _add_terms(document: Document, name: str, terms: pd.DataFrame, governing: Governing) -> None:
    worked = governing.worked
    total, assessed = float(terms["MPa/m"] @ terms.Factor), abs(worked.in_worst_wave)
    thickness_factor = worked.assessment.factors[0] / worked.settings.scf
    rows = [
        *terms.assign(Product=terms["MPa/m"] * terms.Factor).to_dict("records"),
        {"Read-out": "Their sum, and the thickness factor", "MPa/m": total, "Factor": thickness_factor},
        {"Read-out": "The transfer function in this wave", "Product": assessed},
    ]
    rows[-2]["Product"] = total * thickness_factor
    note = "At the instant when the stress is highest."
    if governing.distances:
        note += " The read-outs are from a direct solve in this wave, so they check the transfer function."
    if abs(total * thickness_factor / assessed - 1) > 0.01:
        keys = worked.assessment.keys
        is_expected = getattr(keys, "stress", "") == "principal" or getattr(keys, "intermittent_wetting", False)
        note += (
            " They lack the principal stress or the intermittent wetting that it has."
            if is_expected
            else " The two differ by over 1 %: do not rely on this life until you know why."
        )
    document.table(f"{name}_read_outs", "The stress in that wave", pd.DataFrame(rows), note=note, digits=4)


def _classes(worked: WorkedDamage) -> pd.DataFrame:
    """Of round widths. The last takes all the highest ranges."""
    least = worked.range_below(0.995) / CLASSES
    decade = 10 ** np.floor(np.log10(least))
    width = decade * next(step for step in (1, 2, 2.5, 5, 10) if step * decade >= least)
    starts = width * np.arange(np.ceil(CLASSES * least / width) + 1)
    highest = max(worked.range_below(1 - 1e-6), starts[-1] + width)
    within = np.arange(STEPS_IN_CLASS * (len(starts) - 1)) * width / STEPS_IN_CLASS
    edges = np.r_[within, np.geomspace(starts[-1], highest, 10 * STEPS_IN_CLASS)]
    first_steps, frames = STEPS_IN_CLASS * np.arange(len(starts)), []
    labels = [*(f"{start:g} to {start + width:g}" for start in starts[:-1]), f"over {starts[-1]:g}"]
    for title, phase, found in zip(PHASES, worked.blocks[0].phases, worked.range_classes(edges), strict=False):
        cycles, damage = (np.add.reduceat(each, first_steps) for each in found)
        is_met = damage > 0
        endurance = cycles[is_met] / damage[is_met]
        columns = {
            "Phase": title,
            "Stress range, MPa": np.array(labels)[is_met],
            "Cycles, n": cycles[is_met],
            "Equivalent range, MPa": phase.resistance.curve.range_at(endurance),
            "Endurance, N": endurance,
            "Damage, n / N": damage[is_met],
        }
        frames.append(pd.DataFrame(columns))
    frame = pd.concat(frames, ignore_index=True)
    frame.loc[len(frame)] = {"Phase": "", "Stress range, MPa": "all", **frame[["Cycles, n", "Damage, n / N"]].sum()}
    return frame if len(frames) > 1 else frame.drop(columns="Phase")


def _add_sea_state(document: Document, name: str, worked: WorkedDamage) -> None:
    sea, service, spectrum = worked.worst_sea, worked.service, worked.worst_spectrum
    encounters = service.encounters
    document.add("subsection", title="The sea state that does most damage, by hand")
    document.text(
        f"Hs {service.scatter.hs[sea.hs]:g} m and Tz {service.scatter.period[sea.tz]:.4g} s, at "
        f"{encounters.heading[sea.heading]:g}° and {speed_text(encounters.speed[sea.speed])}, "
        f"‘{service.loadings[sea.loading]}’. H is the stress transfer function in MPa/m, with every factor, and S "
        "the wave spectrum in m² s/rad. ω and ωe are the wave and encounter frequencies in rad/s. "
        "Each row adds |H|² S Δω to m0, that times ωe² to m2, and that times ωe⁴ to m4."
        + " |H| and ωe are root mean squares over the waves' directions."
        * (encounters.spreading is not None)
    )
    titles = ("ω", "Δω", "ωe", "|H|", "S", "Δm0", "Δm2", "Δm4")
    frame = pd.DataFrame(np.vstack([*spectrum[:-1], spectrum.moments]).T, columns=titles)
    cumulative = np.cumsum(spectrum.moments, axis=1) / spectrum.moments.sum(axis=1, keepdims=True)
    first, last = (cumulative > NEGLIGIBLE).any(axis=0).argmax(), (cumulative > 1 - NEGLIGIBLE).all(axis=0).argmax()
    sums = ", ".join(f"{each:.4g}" for each in spectrum.moments[:, first : last + 1].sum(axis=1))
    note = (
        f"These rows add up to {sums}. The moments below take in every frequency, and are integrated on a finer grid, "
        "with |H| linear between the rows."
    )
    document.table(f"{name}_spectrum", "Its stress spectrum", frame[first : last + 1], note=note, digits=4, abreast=2)
    steps = pd.DataFrame(_steps(worked), columns=["Step", "Formula", "Value"])
    note = "Γ(a, from, to) is the integral of t^(a − 1) e^(−t) between those limits; S1 and S2 are the curve's knees."
    document.table(f"{name}_sea_state", "Its damage", steps, note=note, digits=4)


def _steps(worked: WorkedDamage) -> list[tuple[str, str, float]]:
    sea, keys, moments = worked.worst_sea, worked.assessment.keys, worked.worst_moments
    share, rate, scale = worked.service.shares[sea], float(zero_crossing_rate(moments)), np.sqrt(8 * moments[0])
    seconds, phases = worked.assessment.seconds_at_sea * share, worked.blocks[sea.loading].phases
    steps = [
        *(
            (f"m{order}", unit, moments[at])
            for at, order, unit in ((0, 0, "MPa²"), (2, 2, "MPa²/s²"), (3, 4, "MPa²/s⁴"))
        ),
        ("Zero up-crossing rate, f", "√(m2 / m0) / 2π, in Hz", rate),
        ("Bandwidth, ε", "√(1 − m2² / (m0 m4))", float(bandwidth.epsilon(moments))),
        ("Rayleigh scale, q", "√(8 m0), in MPa", scale),
        ("Share of the time, p", _shares_text(worked), share),
        ("Cycles, n", f"f p × {keys.design_life_years:g} years × {YEAR:,.0f} s × {keys.at_sea:g}", rate * seconds),
    ]
    of_cycle = [float(weibull_damage(np.array(scale), 2.0, each.resistance)) for each in phases]
    if len(phases) == 1:
        steps += _of_slopes(scale, phases[0].resistance)
    else:
        steps += [
            (f"One cycle, {title}", "the mean of 1 / N", each) for title, each in zip(PHASES, of_cycle, strict=False)
        ]
    blended = sum(phase.share * each for phase, each in zip(phases, of_cycle, strict=True))
    how = "their sum" if len(phases) == 1 else f"those, weighted {phases[0].share:.4g} and {phases[1].share:.4g}"
    is_whole = len(phases) == 1 and (
        phases[0].resistance.mean_stress is not None or len(phases[0].resistance.curve.slopes) == 1
    )
    damage = worked.parts[sea]
    correction = CORRECTIONS[keys.correction]
    if keys.correction == "wirsching":
        slope = phases[0].resistance.curve.slopes[0]
        correction = f"a + (1 − a) (1 − ε)^b, with a = 0.926 − 0.033 m, b = 1.587 m − 2.323 and m = {slope:g}"
    return [
        *steps,
        ("Damage of one cycle, d", "as above" if is_whole else how, blended),
        ("Bandwidth correction, λ", correction, damage / (rate * seconds * blended)),
        ("Damage", "λ n d", damage),
        (
            "Share of the damage, %",
            f"of {np.count_nonzero(worked.service.shares):,} sea states",
            100 * damage / worked.damage,
        ),
    ]


def _shares_text(worked: WorkedDamage) -> str:
    sea, shares = worked.worst_sea, worked.service.shares
    loading, heading = (each.sum() / shares.sum() for each in (shares[sea.loading], shares[:, :, sea.heading]))
    sea_state = worked.service.scatter.probability[sea.hs, sea.tz]
    speed = shares[sea] / (loading * heading * sea_state)
    return f"loading {loading:.4g} × speed {speed:.4g} × heading {heading:.4g} × sea state {sea_state:.4g}"


def _of_slopes(scale: float, resistance: Resistance) -> list[tuple[str, str, float]]:
    """The mean damage of a Rayleigh cycle, on each segment of the curve."""
    curve = resistance.curve
    if resistance.mean_stress is not None:
        how = f"the mean of 1 / N, with the compressive part of each range times {resistance.compression:g}"
        return [("With the mean stress", how, float(weibull_damage(np.array(scale), 2.0, resistance)))]
    limits = np.array([np.inf, *(curve.knees / scale) ** 2, 0])
    names = ["∞", *(f"(S{number} / q)²" for number in range(1, len(curve.slopes))), "0"]
    return [
        (
            f"Curve's segment {at + 1}",
            f"q^{slope:g} Γ({1 + slope / 2:g}, {names[at + 1]}, {names[at]}) / 10^{log_a:.6g}",
            scale**slope * gamma(1 + slope / 2) * np.diff(gammaincc(1 + slope / 2, limits))[at] / 10**log_a,
        )
        for at, (log_a, slope) in enumerate(zip(curve.log_a, curve.slopes, strict=True))
    ]


def _add_files(document: Document, name: str, governing: Governing) -> None:
    worked, service = governing.worked, governing.worked.service
    cases = {
        "Loading": service.loadings,
        "Speed, m/s": service.encounters.speed,
        "Heading, °": service.encounters.heading,
        "Wave frequency, rad/s": service.encounters.omega,
    }
    modulus = np.abs([block.transfer[0] for block in worked.blocks]).ravel()
    frame = pd.MultiIndex.from_product(cases.values(), names=list(cases)).to_frame(index=False)
    document.csv(f"{name}_transfer", frame.assign(**{"|H|, MPa/m": modulus}))
    whole = f"tables/{document.prefix}{name}_transfer.csv has its whole transfer function."
    workbook, file = Workbook(governing.name, worked), f"workbooks/{document.prefix}{name}.xlsx"
    if workbook.is_too_large:
        document.text(f"{whole} It has too many cases for a workbook.")
        return
    document.files[file] = workbook.save
    document.text(f"{whole} From that, {file} rebuilds the damage of all sea states with live formulas.")
