"""Sesam files for tests."""

import numpy as np
from scipy.sparse import coo_array

from support.decks import THIRD_PARTY

SAMPLES = THIRD_PARTY / "sesam"
YOUNG, POISSON, DENSITY = 2e11, 0.25, 8000.0
SHEAR = YOUNG / (2 * (1 + POISSON))
SECTION = {"area": 0.01, "ix": 2e-5, "iy": 3e-4, "iz": 5e-5, "iyz": 0, "ay": 0.004, "az": 0.005, "sy": 0, "sz": 0}


def record(name, *values):
    """In single precision, as GeniE writes it."""
    numbers = [f"{np.float32(value):16.8E}" for value in values]
    return "".join(f"{name * (not at):8}{''.join(numbers[at : at + 4])}\n" for at in range(0, len(numbers), 4))


def whole(*records):
    return record("IDENT", 1, 1, 3, 0) + "".join(records) + "IEND                0.00            0.00\n"


def node(number, point):
    """Its external number is 100 more."""
    return record("GNODE", 100 + number, number, 6, 123456) + record("GCOORD", number, *point)


def element(number, kind, nodes, material=1, geometry=1, fixation=0, offset=0, axes=0):
    """Its external number is 500 more. Any property may be a list by node."""
    given = geometry, fixation, offset, axes
    options, lists = [-1 if np.ndim(each) else each for each in given], [each for each in given if np.ndim(each)]
    references = record("GELREF1", number, material, *[0] * 6, *options, *np.ravel(lists))
    return record("GELMNT1", 500 + number, number, kind, 0, *nodes) + references


def section(number=1, **changes):
    area, ix, iy, iz, iyz, ay, az, sy, sz = (SECTION | changes).values()
    return record("GBEAMG", number, 0, area, ix, iy, iz, iyz, 1, 1, 1, ay, az, sy, sz, 1, 1)


def held(number, codes="111111"):
    return record("BNBCD", number, 6, *map(int, codes))


def force(number, *values, case=1):
    return record("BNLOAD", case, 1, 0, 0, number, 6, *values, *[0] * (6 - len(values)))


def line_load(number, start, end, gaps=(0, 0)):
    return record("BELOAD1", 1, 1, 0, 1, number, *gaps, 6, 0, *start, *end)


def tie(dependent, independent, terms):
    rows = [value for term in terms for value in (*term, 0)]
    return record("BLDEP", dependent, independent, len({term[0] for term in terms}), len(terms), *rows)


def lower(matrix):
    return [matrix[row][column] for column in range(len(matrix)) for row in range(column, len(matrix))]


STEEL = record("MISOSEL", 1, YOUNG, POISSON, DENSITY, 0, 0, 1, 3.55e8)


def cantilever(*more, profile=None, **properties):
    """One beam, 4 m along x, with its z up, clamped at the origin."""
    ends = node(1, (0, 0, 0)) + node(2, (4, 0, 0))
    beam = element(1, 15, (1, 2), **({"axes": 1} | properties))
    return whole(STEEL, profile or section(), record("GUNIVEC", 1, 0, 0, 1), ends, held(1), beam, *more)


def as_sesam(bulk, *more):
    """A Nastran model, with its ids as the external numbers. The internal ones run the other way."""
    model, masses = bulk.constrained([]), bulk.masses
    mesh, material, internal = model.mesh, model.material, np.arange(len(model.node_ids), 0, -1)
    records = [
        record("MISOSEL", 1 + row, *values, 0, 0, 0, 0)
        for row, values in enumerate(
            zip(material.youngs_modulus, material.poisson_ratio, material.density, strict=True)
        )
    ]
    records += [record("GNODE", *pair, 6, 123456) for pair in zip(model.node_ids, internal, strict=True)]
    records += [record("GCOORD", number, *point) for number, point in zip(internal, mesh.nodes, strict=True)]
    numbers = iter(range(1, 10**6))

    def add(external, kind, nodes, material, *options):
        records.append(record("GELMNT1", external, number, kind, 0, *internal[nodes]))
        records.append(record("GELREF1", number, material, *[0] * 6, *options))

    for at, nodes in enumerate(mesh.shells):
        records.append(record("GELTH", number := next(numbers), mesh.thickness[at]))
        kind, nodes = (25, nodes[:3]) if nodes[2] == nodes[3] else (24, nodes)
        add(mesh.shell_id[at], kind, nodes, 1 + mesh.shell_material[at], number, 0, 0, 0)
    for at, nodes in enumerate(mesh.beams):
        number, (area, iy, iz, ix, ay, az, _) = next(numbers), np.nan_to_num(mesh.beam_section[at], posinf=0)
        records += [section(number, area=area, ix=ix, iy=iy, iz=iz, ay=ay, az=az)]
        records += [record("GUNIVEC", number, *mesh.beam_up[at])]
        records += [record("GECCEN", 2 * number + end, *mesh.beam_links[at, end]) for end in range(2)]
        add(mesh.beam_id[at], 15, nodes, 1 + mesh.beam_material[at], number, 0, -1, number, 2 * number, 2 * number + 1)
    for at, host in enumerate(masses.nodes):
        number, matrix = next(numbers), np.diag([masses.mass[at]] * 3 + [0.0] * 3)
        matrix[3:, 3:] = masses.inertia[at]
        records.append(record("MGMASS", 1000 + number, 6, *lower(matrix)))
        records.append(record("GECCEN", 2 * number, *(masses.points[at] - mesh.nodes[host])))
        add(900_000 + at, 11, [host], 1000 + number, 0, 0, 2 * number, 0)
    ties, terms = coo_array(model.constraint_matrix), {}
    for row, column, factor in zip(ties.row, model.independent_dofs[ties.col], ties.data, strict=True):
        if row != column:
            terms.setdefault((internal[row // 6], internal[column // 6]), []).append(
                (1 + row % 6, 1 + column % 6, factor)
            )
    return whole(*records, *(tie(*pair, each) for pair, each in terms.items()), *more)
