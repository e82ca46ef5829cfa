import shutil

import pytest

import hullfatigue
from support.ships import QUICK


@pytest.fixture
def rerun(quick, tmp_path):
    """Run the quick config again, on a copy of its results."""
    folder = shutil.copytree(quick.folder, tmp_path / "résultats 1")

    def run(overrides=None, **options):
        return hullfatigue.run(QUICK, out=folder, overrides=overrides, quiet=True, **options)

    run.folder = folder
    return run
