"""A workbook that rebuilds one damage with live formulas, from the transfer function and the scatter diagram.

Most of its sheets have a row for each case: a loading condition, a speed and a heading. It integrates by Simpson's
rule and counts cycles in classes of stress range, so it shares no numerical method with the assessment.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fatigue import bandwidth
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.curves import SNCurve
from hullfatigue.fatigue.moments import ORDERS
from hullfatigue.fatigue.spectra import GRAVITY, wavenumber
from hullfatigue.report.spreadsheet import FIRST_ROW, Book, Formula, Table, column

LARGEST_STEP = 0.025  # of the frequency
CLASS_RATIO = 1.03  # of one stress range to the last
MOST_CELLS, MOST_COLUMNS = 1_000_000, 16_000
PHASES = ("", "_corroding")  # at the ends of names
CASE_TITLES = ("Loading", "Speed, m/s", "Heading, °")

# On the number of cycles. {a1} and {a2} are the bandwidth parameters α1 and α2, and {m} the curve's first slope.
_WIRSCHING = "(0.926-0.033*{m})+(0.074+0.033*{m})*MAX(1-WIDTH,0)^(1.587*{m}-2.323)"
_TOVO = "({a1}-{a2})*(1.112*(1-{a1})*(1-{a2})*EXP(2.11*{a2})+{a1}-{a2})/(1-{a2})^2"
FACTORS = {
    "none": "1",
    "wirsching": _WIRSCHING.replace("WIDTH", "SQRT(1-{a2}^2)"),
    "wirsching-nu": _WIRSCHING.replace("WIDTH", "SQRT(1/{a1}^2-1)"),
    "tovo-benasciutti": f"{{a2}}^({{m}}-1)+(1-{{a2}}^({{m}}-1))*{_TOVO}",
}


class Weibull(NamedTuple):
    """A distribution of ranges, by the sheets that have its rate of cycles and its scale."""

    rate: str
    scale: str
    shape: int = 2


@dataclass(frozen=True, eq=False)
class Workbook:
    name: str
    worked: WorkedDamage

    @property
    def is_too_large(self) -> bool:
        columns = 2 * len(self._grid[0]) + 16 * len(self._periods) + 2 * len(self._edges)
        return len(self._cases) * columns > MOST_CELLS or len(self._grid[0]) > MOST_COLUMNS

    def save(self, path: Path) -> None:
        book = Book()
        self._add_front(book)
        self._add_seas(book)
        self._add_transfer(book)
        self._add_waves(book)
        self._add_moments(book)
        for phase in range(len(self._phases)):
            self._add_exceedances(book, phase, self._add_cycles(book, phase))
            self._add_miners_sum(book, phase)
        book.save(path)

    def _add_front(self, book: Book) -> None:
        worked, keys, spectrum = self.worked, self.worked.assessment.keys, self.worked.service.encounters.spectrum
        has_corrosion = len(self._phases) > 1
        damage, life = "yearly*design_life", "1/yearly"
        if has_corrosion:
            damage = "yearly*MIN(protected_years,design_life)+yearly_corroding*MAX(design_life-protected_years,0)"
            life = "IF(yearly*protected_years>=1,1/yearly,protected_years+(1-yearly*protected_years)/yearly_corroding)"
        rows: list[tuple[str, Any, str]] = [
            ("Damage, by this workbook", Formula(damage), "damage"),
            ("Life in years, by this workbook", Formula(life), "life"),
            ("Damage, by hullfatigue", worked.damage, "reported"),
            ("Difference, %", Formula("100*(damage/reported-1)"), "difference"),
        ]
        for ending in PHASES[: len(self._phases)]:
            total = Formula(f"SUM({self._damage_cells(ending)})/design_life")
            rows.append((f"Damage in a year{ending.replace('_', ', ')}", total, f"yearly{ending}"))
        rows += [
            ("Design life, years", keys.design_life_years, "design_life"),
            ("Share of it at sea", keys.at_sea, "at_sea"),
            ("Seconds at sea", Formula("design_life*365.25*86400*at_sea"), "seconds"),
            *[("Years until corrosion", worked.blocks[0].protected_years, "protected_years")] * has_corrosion,
            (
                "Factor on the transfer function, for thickness and any scf",
                worked.assessment.factors[0],
                "stress_factor",
            ),
            ("Factor on the compressive part of a range", worked.settings.compression_factor, "compression"),
            ("Gravity, m/s²", GRAVITY, "gravity"),
            ("The spectrum's peak factor γ", spectrum.gamma, "peak_factor"),
            ("Tz / Tp, for that γ", float(spectrum.to_tz(np.ones(()), "tp")), "period_ratio"),
            ("The spectrum's normalising factor, for that γ", spectrum.normalising_factor, "normalising"),
        ]
        for ending, phase in zip(PHASES, self._phases, strict=False):
            rows += _curve_rows(phase.resistance.curve, ending)
        note = "Blue cells are given, and black ones are formulas. Recalculate it if your program shows no values."
        book.named_values("Damage", f"Fatigue damage of {self.name}", note, rows)

    def _add_seas(self, book: Book) -> None:
        service = self.worked.service
        scatter = service.scatter
        rows = [[hs, None, None, *cells] for hs, cells in zip(scatter.hs, scatter.probability, strict=True)]
        note = "The probability of each sea state, with Tz in s across."
        book.add("Scatter", Table(note, ["Hs, m", None, None, *self._periods], rows))
        at_speed = service.shares_by("speed", "hs").T / np.maximum(scatter.probability.sum(axis=1), 1e-300)[:, None]
        rows = [[hs, None, None, *cells] for hs, cells in zip(scatter.hs, at_speed, strict=True)]
        note = "Of the time in each Hs, the share at each speed in m/s. The rest is spent in port."
        book.add("Speeds", Table(note, ["Hs, m", None, None, *service.encounters.speed], rows))
        of_loading, of_heading = service.sailing_shares("loading"), service.sailing_shares("heading")
        means = [block.phases[0].resistance.mean_stress for block in self.worked.blocks]
        rows = [[*self._label(case), of_loading[case[0]], of_heading[case[2]], means[case[0]]] for case in self._cases]
        titles = [*CASE_TITLES, "Loading's share", "Heading's share", "Mean stress, MPa"]
        book.add("Cases", Table("The shares of the time. With no mean stress, ranges count in full.", titles, rows))

    def _add_transfer(self, book: Book) -> None:
        encounters, (_, interval, fraction) = self.worked.service.encounters, self._grid
        modulus = np.abs(self.worked.assessment.stress.values[0])
        rows = [[*self._label(case), *modulus[case]] for case in self._cases]
        note = "The modulus of the stress transfer function in MPa/m, with the wave frequency in rad/s across."
        book.add("Transfer", Table(note, [*CASE_TITLES, *encounters.omega], rows))

        def between(row: int, at: int) -> str:
            low, high = (f"Transfer!{column(interval[at] + step)}{row}" for step in (0, 1))
            return f"{1 - fraction[at]:.9g}*{low}+{fraction[at]:.9g}*{high}"

        frequencies = [Formula(between(FIRST_ROW - 1, at)) for at in range(len(fraction))]
        note = "The square of the transfer function with its factor, on a finer grid. Its modulus is linear between."
        self._by_case(book, "Squared", note, frequencies, lambda row, at: f"(stress_factor*({between(row, at)}))^2")

    def _add_waves(self, book: Book) -> None:
        encounters, (weights, interval, fraction) = self.worked.service.encounters, self._grid
        places = [column(at) for at in range(len(weights))]
        frequencies = [Formula(f"Squared!{each}{FIRST_ROW - 1}") for each in places]
        omega = [f"{each}${FIRST_ROW - 1}" for each in places]
        wavenumbers: Iterable[Any] = (Formula(f"{each}^2/gravity") for each in omega)
        if np.isfinite(encounters.depth):
            fine = encounters.omega[interval] + fraction * np.diff(encounters.omega)[interval]
            wavenumbers = wavenumber(fine, encounters.depth)
        rows: list[list[Any]] = [["Simpson's weight", None, None, *weights], ["Wavenumber", None, None, *wavenumbers]]
        book.add("Grid", Table("For each wave frequency, in rad/s.", [None] * 3 + frequencies, rows))

        def density(row: int, at: int) -> str:
            ratio = f"({omega[at]}/$B{row})"
            peak = f"peak_factor^EXP(-0.5*(({ratio}-1)/IF({ratio}<=1,0.07,0.09))^2)"
            return f"normalising*5/16/$B{row}*{ratio}^-5*EXP(-MIN(1.25*{ratio}^-4,500))*{peak}"

        rows = [
            [Formula(f"Scatter!{column(row - FIRST_ROW)}{FIRST_ROW - 1}"), Formula(f"2*PI()*period_ratio/A{row}"), None]
            + [Formula(density(row, at)) for at in range(len(places))]
            for row in range(FIRST_ROW, FIRST_ROW + len(self._periods))
        ]
        note = "The wave spectrum in m² s/rad, for Hs = 1 m, with the wave frequency across."
        book.add("Waves", Table(note, ["Tz, s", "Peak, rad/s", None, *frequencies], rows))

        def encounter(row: int, at: int) -> str:
            return f"ABS({omega[at]}-Grid!{places[at]}${FIRST_ROW + 1}*$B{row}*COS(RADIANS($C{row})))"

        self._by_case(book, "Encounter", "The encounter frequency in rad/s.", frequencies, encounter)

    def _add_moments(self, book: Book) -> None:
        encounters, count = self.worked.service.encounters, len(self._grid[0])
        headings, is_spread = len(encounters.heading), encounters.spreading is not None
        if is_spread:
            shares = zip(encounters.heading, encounters.direction_shares.T, strict=True)
            note = "The share of the waves' energy in each direction, with the mean heading across."
            rows = [[heading, None, None, *cells] for heading, cells in shares]
            book.add("Spreading", Table(note, ["Direction, °", None, None, *encounters.heading], rows))

        def moment(order: int, row: int, at: int) -> str:
            factors = [_across("Grid", FIRST_ROW, count), _across("Waves", FIRST_ROW + at, count)]
            factors += [_across("Squared", row, count), *[f"{_across('Encounter', row, count)}^{order}"] * bool(order)]
            return f"SUMPRODUCT({'*'.join(factors)})"

        def spread(order: int, row: int, at: int) -> str:
            heading = (row - FIRST_ROW) % headings
            long_crested = _down(f"Long_m{order}", column(at), headings, row - heading)
            return f"SUMPRODUCT({_down('Spreading', column(heading), headings)}*{long_crested})"

        for order in ORDERS.tolist():
            note = f"The stress spectrum's moment m{order}, for Hs = 1 m"
            if is_spread:
                self._by_period(book, f"Long_m{order}", f"{note}, in long-crested seas", moment, order)
            self._by_period(book, f"Moment_{order}", note, spread if is_spread else moment, order)

    def _add_cycles(self, book: Book, phase: int) -> list[Weibull]:
        """The first phase also has the sheets that both share."""
        correction, ending = self.worked.assessment.keys.correction, PHASES[phase]
        sheets = {f"m{order}": f"Moment_{order}" for order in ORDERS}
        sheets |= {"a1": "Alpha_1", "a2": "Alpha_2", "f": "Crossings", "q": "Scale", "factor": f"Correction{ending}"}
        sheets |= {name: f"Dirlik_{name.upper()}" for name in ("d1", "r", "d2")}

        def add(name: str, note: str, formula: str) -> None:
            def cell(row: int, at: int) -> str:
                cells = {key: f"{sheet}!{column(at)}{row}" for key, sheet in sheets.items()}
                return f"IF({cells['m4']}*{cells['m0']}>0,{formula.format(**cells, m=f'slope_1{ending}')},0)"

            if name not in book:
                self._by_period(book, name, note, cell)

        add("Crossings", "Zero up-crossings in a second", "SQRT({m2}/{m0})/2/PI()")
        add("Scale", "The scale of the Rayleigh ranges in MPa, for Hs = 1 m", "SQRT(8*{m0})")
        add("Alpha_2", "The bandwidth parameter α2", f"MIN({{m2}}/SQRT({{m0}}*{{m4}}),{bandwidth.NARROWEST})")
        add("Alpha_1", "The bandwidth parameter α1", "MAX(MIN({m1}/SQRT({m0}*{m2}),1),{a2})")
        if correction == "dirlik":
            return list(_dirlik(add))
        note = f"The bandwidth correction, {correction}"
        if correction in FACTORS:
            add(sheets["factor"], note, FACTORS[correction])
        else:
            factors = self.worked.correction_factors(phase)
            rows = [[*self._label(case), *factors[case]] for case in self._cases]
            note += ". These are values, since its two bands are found by a search. Tz in s is across."
            book.add(sheets["factor"], Table(note, [*CASE_TITLES, *self._periods], rows))
        add(f"Rate{ending}", "Cycles in a second, with the correction", "{f}*{factor}")
        return [Weibull(f"Rate{ending}", "Scale")]

    def _add_exceedances(self, book: Book, phase: int, distributions: Sequence[Weibull]) -> None:
        heights, periods = self.worked.service.scatter.probability.shape
        scatter = f"Scatter!${column(0)}${FIRST_ROW}:${column(periods - 1)}${FIRST_ROW + heights - 1}"
        hs = _down("Scatter", "A", heights)

        def exceeded(row: int, at: int) -> str:
            speeds = _down("Speeds", column(self._cases[row - FIRST_ROW][1]), heights)
            edge = f"{column(at)}${FIRST_ROW - 1}"
            terms = (
                f"SUMPRODUCT({scatter}*{speeds}*{_across(each.rate, row, periods)}"
                f"*EXP(-(({edge}/({hs}*{_across(each.scale, row, periods)}+1E-30))^{each.shape})))"
                for each in distributions
            )
            return f"seconds*Cases!${column(0)}{row}*Cases!${column(1)}{row}*({'+'.join(terms)})"

        ranges = [Formula(f"stress_factor*{each:.6g}") for each in self._edges / self.worked.assessment.factors[0]]
        note = "The cycles in the design life that exceed each stress range, in MPa across, over all sea states."
        self._by_case(book, f"Exceeded{PHASES[phase]}", note, ranges, exceeded)

    def _add_miners_sum(self, book: Book, phase: int) -> None:
        """A row for each class of range, in each loading condition."""
        ending, curve, rows = PHASES[phase], self._phases[phase].resistance.curve, list[list[Any]]()
        each_loading, sheet = len(self._cases) // len(self.worked.blocks), f"Exceeded{PHASES[phase]}"
        for (loading, name), at in product(enumerate(self.worked.service.loadings), range(len(self._edges) - 1)):
            row, first = FIRST_ROW + len(rows), FIRST_ROW + loading * each_loading
            low, high = (f"SUM({_down(sheet, column(at + step), each_loading, first)})" for step in (0, 1))
            mean, middle = f"Cases!{column(2)}{first}", f"(B{row}+C{row})/2"
            tensile = f"MEDIAN(0,{mean}+{middle}/2,{middle})"
            effective = f"IF(ISNUMBER({mean}),compression*{middle}+(1-compression)*{tensile},{middle})"
            ends = (f"{sheet}!{column(at + step)}{FIRST_ROW - 1}" for step in (0, 1))
            endurance = f"IF(E{row}>0,{_endurance(curve, f'E{row}', ending)},1E+300)"
            rows.append([str(name), *map(Formula, (*ends, f"{low}-{high}", effective, endurance, f"D{row}/F{row}"))])
        titles = ["Loading", "From, MPa", "To, MPa", "Cycles, n", "Range, MPa", "Endurance, N", "Damage, n / N"]
        book.add(f"Miner{ending}", Table("Miner's sum, if this curve held for the whole design life.", titles, rows))

    def _damage_cells(self, ending: str) -> str:
        return _down(f"Miner{ending}", "G", len(self.worked.blocks) * (len(self._edges) - 1))

    def _by_case(
        self, book: Book, name: str, note: str, across: Sequence[Any], formula: Callable[[int, int], str]
    ) -> None:
        """`formula` is given the row's number in the sheet, and the place across from 0."""
        rows = (
            [*self._label(case), *(Formula(formula(row, at)) for at in range(len(across)))]
            for row, case in enumerate(self._cases, FIRST_ROW)
        )
        book.add(name, Table(note, [*CASE_TITLES, *across], rows))

    def _by_period(self, book: Book, name: str, note: str, formula: Callable[..., str], *first: int) -> None:
        periods = [Formula(f"Scatter!{column(at)}{FIRST_ROW - 1}") for at in range(len(self._periods))]
        self._by_case(book, name, f"{note}. Tz in s is across.", periods, lambda row, at: formula(*first, row, at))

    def _label(self, case: tuple[int, ...]) -> tuple[str, float, float]:
        service, (loading, speed, heading) = self.worked.service, case
        return str(service.loadings[loading]), service.encounters.speed[speed], service.encounters.heading[heading]

    @cached_property
    def _cases(self) -> list[tuple[int, ...]]:
        return list(np.ndindex(self.worked.service.shares.shape[:3]))

    @property
    def _periods(self) -> Array:
        return self.worked.service.scatter.period

    @property
    def _phases(self) -> Sequence[Any]:
        return self.worked.blocks[0].phases

    @cached_property
    def _edges(self) -> Array:
        """Of the classes of stress range, in MPa. They leave room for other seas."""
        low, high = self.worked.range_below(1e-5) / 1.5, 1.5 * self.worked.range_below(1 - 1e-5)
        return np.r_[0, low * CLASS_RATIO ** np.arange(np.log(high / low) / np.log(CLASS_RATIO) + 1)]

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array]:
        """Each frequency's weight by Simpson's rule, its interval of the transfer function, and how far along."""
        omega = self.worked.service.encounters.omega
        counts = 2 * np.ceil(np.diff(omega) / (2 * LARGEST_STEP * np.maximum(omega[:-1], 0.1))).astype(int)
        interval = np.append(np.arange(len(counts)).repeat(counts), len(counts) - 1)
        fraction = np.append(np.concatenate([np.arange(count) / count for count in counts]), 1.0)
        weights, pairs = np.zeros(len(interval)), (np.diff(omega) / counts).repeat(counts // 2)
        for offset, share in enumerate((1 / 3, 4 / 3, 1 / 3)):
            weights[offset : offset + 2 * len(pairs) : 2] += share * pairs
        return weights, interval, fraction


def _dirlik(add: Callable[[str, str, str], None]) -> Iterator[Weibull]:
    rest = "(1-{a2}-{d1}+{d1}^2)"
    add("Dirlik_D1", "Dirlik's D1", "MAX(2*{a2}*({a1}-{a2})/(1+{a2}^2),1E-12)")
    add("Dirlik_R", "Dirlik's R", f"MEDIAN(-1,({{a2}}-{{a1}}*{{a2}}-{{d1}}^2)/{rest},{bandwidth.NARROWEST})")
    add("Dirlik_D2", "Dirlik's D2", f"MEDIAN(0,{rest}/(1-{{r}}),1-{{d1}})")
    parts = (("{d1}", "1.25*{d1}/SQRT(2)", 1), ("{d2}", "ABS({r})", 2), ("(1-{d1}-{d2})", "1", 2))
    for number, (share, scale, shape) in enumerate(parts, 1):
        add(f"Rate_{number}", f"Cycles in a second, in Dirlik's term {number}", f"{{f}}/{{a2}}*{share}")
        add(f"Scale_{number}", "The scale of their ranges in MPa, for Hs = 1 m", f"{{q}}*{scale}")
        yield Weibull(f"Rate_{number}", f"Scale_{number}", shape)


def _curve_rows(curve: SNCurve, ending: str) -> Iterator[tuple[str, Any, str]]:
    title = f"S-N curve{ending.replace('_', ', ')}"
    for number, (log_a, slope) in enumerate(zip(curve.log_a, curve.slopes, strict=True), 1):
        yield f"{title}: log a{number}", log_a, f"log_a_{number}{ending}"
        yield f"{title}: m{number}", slope, f"slope_{number}{ending}"
        if number > 1:
            rise, run = (f"({name}_{number}{ending}-{name}_{number - 1}{ending})" for name in ("log_a", "slope"))
            yield f"{title}: knee {number - 1}, MPa", Formula(f"10^({rise}/{run})"), f"knee_{number - 1}{ending}"


def _endurance(curve: SNCurve, cell: str, ending: str, segment: int = 1) -> str:
    own = f"10^log_a_{segment}{ending}/{cell}^slope_{segment}{ending}"
    if segment == len(curve.slopes):
        return own
    return f"IF({cell}>=knee_{segment}{ending},{own},{_endurance(curve, cell, ending, segment + 1)})"


def _across(sheet: str, row: int, count: int) -> str:
    return f"{sheet}!${column(0)}${row}:${column(count - 1)}${row}"


def _down(sheet: str, letter: str, count: int, first: int = FIRST_ROW) -> str:
    return f"{sheet}!${letter}${first}:${letter}${first + count - 1}"
