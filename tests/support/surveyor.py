"""A surveyor's check of a report. It reads the page and its tables, and uses none of the product's code."""

import csv
import re
from html.parser import HTMLParser

import numpy as np
from scipy.integrate import quad

YEAR = 365.25 * 86400


class Page(HTMLParser):
    """`tables` has the rows of text of each, by its name. The parts of one that stand abreast are joined."""

    def __init__(self, path):
        super().__init__()
        self.tables, self._rows, self._in_cell = {}, [], False
        self.text = path.read_text("utf-8")
        self.feed(self.text)

    def handle_starttag(self, tag, attributes):
        if tag == "table":
            self._rows = self.tables.setdefault(dict(attributes).get("data-name"), [])
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        if self._in_cell:
            self._rows[-1][-1] += data

    def fields(self, name):
        return {row[0]: row[-1] for row in self.tables[name]}

    def records(self, name):
        titles, *rows = self.tables[name]
        return [dict(zip(titles, row, strict=True)) for row in rows if row != titles]

    def column(self, name, title):
        return np.array([float(row[title] or "nan") for row in self.records(name)])


def numbers(text):
    return [float(each) for each in re.findall(r"-?\d+(?:\.\d+)?", text.replace(",", ""))]


def endurance(page, sheet):
    """N against the stress range, from the constants in the design basis."""
    name = page.fields(sheet)["S-N curve"].partition(",")[0]
    (curve,) = (row for row in page.records("curves") if row["Curve"] == name)
    log_a1, m1, log_a2, m2, knee = (float(curve[title]) for title in ("log a1", "m1", "log a2", "m2", "Knee, MPa"))
    return lambda stress: np.where(stress > knee, 10**log_a1 / stress**m1, 10**log_a2 / stress**m2)


def miners_sum(page, sheet):
    """From the long-term ranges that are printed."""
    cycles, ranges = (page.column(f"{sheet}_ranges", title)[:-1] for title in ("Cycles, n", "Equivalent range, MPa"))
    return (cycles / endurance(page, sheet)(ranges)).sum()


def rate_of_damage(m0, m2, m4, cycles_to_failure):
    """In a second: Rayleigh ranges, with Wirsching and Light's factor for a slope of 3."""
    scale = np.sqrt(8 * m0)
    of_cycle, _ = quad(lambda t: 2 * t * np.exp(-t * t) / cycles_to_failure(scale * t), 0, 8, epsabs=0, epsrel=1e-4)
    factor = 0.827 + 0.173 * (1 - np.sqrt(1 - m2**2 / (m0 * m4))) ** 2.438
    return factor * np.sqrt(m2 / m0) / (2 * np.pi) * of_cycle


def seconds_at_sea(page):
    years, _, percent = numbers(page.fields("basis")["Design life"])
    return years * YEAR * percent / 100


def one_sea_state(page, sheet):
    """From the moments and the share of the time that are printed."""
    steps = {name: float(value) for name, value in list(page.fields(f"{sheet}_sea_state").items())[1:]}
    rate = rate_of_damage(steps["m0"], steps["m2"], steps["m4"], endurance(page, sheet))
    return rate * seconds_at_sea(page) * steps["Share of the time, p"], steps["Damage"]


def whole_damage(page, tables, sheet):
    """From the transfer function and the scatter diagram: in long-crested seas, with equal shares of the headings."""
    basis = page.fields("basis")
    assert basis["Waves"].startswith("Pierson-Moskowitz; long-crested") and "equal shares" in basis["Headings"]
    assert "Wirsching" in basis["Bandwidth correction"] and "100 % of the time" in basis["Loading conditions"]
    assert basis["Speeds"].endswith("(100 %)")
    speed = numbers(basis["Speeds"])[0] * 1852 / 3600
    transfer = np.array([row[2:] for row in _rows(tables / f"{sheet}_transfer.csv")], float)
    seas = np.array(_rows(tables / "scatter.csv"), float)
    headings, omega = np.unique(transfer[:, 0]), np.linspace(transfer[:, 1].min(), transfer[:, 1].max(), 2000)
    rate, cycles_to_failure = 0, endurance(page, sheet)
    for heading in headings:
        modulus = np.interp(omega, *transfer[transfer[:, 0] == heading, 1:].T)
        encounter = omega - omega**2 / 9.81 * speed * np.cos(np.radians(heading))
        for hs, tz, probability in seas[seas[:, 2] > 0]:
            crossing = (2 * np.pi / tz) ** 4
            waves = hs**2 / (4 * np.pi) * crossing / omega**5 * np.exp(-crossing / (np.pi * omega**4))
            moments = (np.trapezoid(modulus**2 * waves * encounter**order, omega) for order in (0, 2, 4))
            rate += probability / len(headings) * rate_of_damage(*moments, cycles_to_failure)
    return rate * seconds_at_sea(page)


def _rows(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))[1:]
