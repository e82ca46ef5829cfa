"""Run the shipped configs, and copy a summary and some figures of each to results/shipped/: `... [NAME]...`.

All take about two hours, most of it for the study that designs. Stages that are current are reused.
"""

import json
import shutil
import sys
from pathlib import Path

import hullfatigue
from hullfatigue.config.reader import read_source

ROOT = Path(__file__).parents[1]
KEPT = ("format_version", "hullfatigue", "name", "model", "loading_conditions", "modes", "checks", "warnings")
FIGURES = (
    "damage_by_heading",
    "girder_loads",
    "springing_factor",
    "pareto",
    "maps",
    "map_1_*",
    "map_*_RMS_cross_deck_mx*",
)


def ship(path: Path) -> None:
    folder, target = ROOT / "results" / path.stem, ROOT / "results" / "shipped" / path.stem
    is_study = "base" in read_source(path).data
    results = (hullfatigue.study if is_study else hullfatigue.run)(path, out=folder)
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    if is_study:
        table = results.table.drop(columns=["warnings", "overrides"]).filter(regex="^(?!long_term)")
        table.to_csv(target / "study.csv", index=False, float_format="%.4g", lineterminator="\n")
    else:
        kept = json.dumps({key: results.summary[key] for key in KEPT if key in results.summary})
        short = json.loads(kept, parse_float=lambda text: float(f"{float(text):.4g}"))
        (target / "summary.json").write_text(json.dumps(short, indent=1, ensure_ascii=False) + "\n", "utf-8")
        shutil.copy(folder / "tables" / "lives.csv", target)
    for pattern in FIGURES:
        for figure in folder.glob(f"figures/{pattern}.svg"):
            shutil.copy(figure, target)


if __name__ == "__main__":
    for config in [ROOT / "configs" / f"{name}.yaml" for name in sys.argv[1:]] or sorted(ROOT.glob("configs/*.yaml")):
        ship(config)
