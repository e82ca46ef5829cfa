"""The reports of `damage`, `fit-sn` and `weld`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import xarray as xr

from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.governing import Governing, governing_stress
from hullfatigue.config.schema import Config
from hullfatigue.config.standalone import FitKeys
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report import basis, lives
from hullfatigue.report.document import Document
from hullfatigue.report.fatigue_figures import fit_figure
from hullfatigue.report.page import KIND, title_block
from hullfatigue.report.seas import add_seas
from hullfatigue.report.sheet import add_sheet
from hullfatigue.report.terminal import figure


def damage_document(summary: Mapping[str, Any], damage: xr.Dataset, assessment: Assessment) -> Document:
    document, keys = Document("Fatigue damage from stress transfer functions", KIND, "damage/"), assessment.keys
    governing = governing_stress(assessment, int(damage.damage.values.argmax())) if damage.damage.max() > 0 else None
    lives.add_verdict(document, summary["hot_spots"], keys, summary["warnings"], governing)
    _add_basis(document, assessment)
    add_seas(document, assessment.service)
    lives.add_damage(document, damage, keys)
    if governing:
        add_sheet(document, governing, None, "sheet_1")
    document.inputs(summary["readings"], keys)
    document.section("What is left out")
    document.text("The stress transfer functions are taken as given and linear. Slamming and whipping are left out.")
    document.text(lives.SOURCES)
    return document


def weld_document(config: Config, weld: Governing, mesh: FEMesh, inputs_digest: str) -> Document:
    document = Document(config.name, f"{KIND} of one weld", title_block=title_block(config, inputs_digest))
    _add_basis(document, weld.worked.assessment)
    add_seas(document, weld.worked.service)
    add_sheet(document, weld, mesh, "weld")
    return document


def _add_basis(document: Document, assessment: Assessment) -> None:
    service = assessment.service
    shares = zip(service.loadings, service.sailing_shares("loading"), strict=True)
    document.section("Design basis")
    loadings = {"Loading conditions": basis.with_shares(shares)}
    document.fields(
        "basis", loadings | basis.seas_fields(assessment.keys, service) | basis.damage_fields(assessment.keys)
    )
    basis.add_curves(document, basis.curves_in(dict.fromkeys(assessment.sn_settings)))


def fit_document(summary: Mapping[str, Any], tests: xr.Dataset) -> Document:
    document, slope = Document("S-N curve from fatigue tests", "Fit by maximum likelihood", "fit/"), summary["slope"]
    strengths = {name: (10 ** summary[f"log_a_{name}"] / 2e6) ** (1 / slope) for name in ("mean", "design")}
    document.section("Verdict")
    document.add(
        "verdict",
        headline=f"The design curve is log N = {summary['log_a_design']:.3f} − {slope:.4g} log S.",
        detail=f"That is {figure(strengths['design'])} MPa at 2 million cycles, from {summary['failures']} failures "
        f"and {summary['run_outs']} run-outs. It lies two standard deviations of {summary['std']:.3f} below the mean.",
        is_bad=False,
        is_good=False,
    )
    rows = [
        {"Curve": name, "log a": f"{summary[f'log_a_{name}']:.3f}", "Slope": slope, "MPa at 2 million cycles": strength}
        for name, strength in strengths.items()
    ]
    document.table("curves", "Curves", pd.DataFrame(rows))
    document.add("warnings", warnings=summary["warnings"])
    document.section("Tests")
    document.figure("curves.svg", "Tests, fitted curves and rule curves", fit_figure, tests, dict(summary))
    columns = {"Stress range, MPa": tests.stress_range, "Cycles": tests.cycles}
    frame = pd.DataFrame(columns | {"Outcome": ["run-out" if each else "failure" for each in tests.run_out.values]})
    document.table("tests", "Specimens", frame)
    document.inputs(summary["readings"], FitKeys(**summary["inputs"]))
    document.section("What is left out")
    document.text("The curve has one slope, and no margin for the uncertainty of its standard deviation.")
    return document
