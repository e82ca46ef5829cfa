"""Stage `report`: one page that presents the run."""

from functools import partial

from hullfatigue.config.schema import Config
from hullfatigue.report.summary import merged_notes
from hullfatigue.stages.base import Job, Product, Stage


def settings(config: Config) -> Config:
    return config


def compute(config: Config, job: Job) -> Product:
    from hullfatigue.report.page import write_page  # matplotlib is slow to import

    groups = {name: job.open(f"fatigue/{name}") for name in job.records["fatigue"].digests}
    if config.springing:
        groups["modes"] = job.open("structure/modes_0").assign(
            half_beam=job.open("mesh/structure").nodes.values[:, 1].max()
        )
    notes = merged_notes(job.records.values())
    return Product(
        files={
            "report.html": partial(
                write_page, config=config, notes=notes, transfer=job.open("response/transfer"), groups=groups
            )
        }
    )


STAGE = Stage("report", 2, settings, ("mesh/", "hydro/", "structure/", "response/", "fatigue/", "screening/"), compute)
