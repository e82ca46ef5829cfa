"""Commands that are killed, interrupted or started twice."""

import os
import signal

import numpy as np
import psutil
import pytest

import hullfatigue
from support.commands import has_ended, launched, wait_until
from support.ships import ran, run_small, saved, small_data

MANY = {
    "frequencies": np.linspace(0.5, 1.5, 7).tolist(),
    "headings": [120, 180],
    "speeds": [5],
    "speed_model": "pulsating",
}


def heed_ctrl_c():
    """A shell's background jobs, as these tests may be, inherit deafness to it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    return run_small(tmp_path_factory.mktemp("many"), **MANY)


@pytest.mark.parametrize("how", ["kill", "Ctrl-C"])
def test_a_stopped_run_leaves_no_worker_and_resumes_from_its_solved_frequencies(many, tmp_path, how, capsys):
    config, out = saved(tmp_path / "ship.yaml", small_data(**MANY)), tmp_path / "out"
    with launched(
        "run", config, "--out", out, "--workers", 2, start_new_session=True, preexec_fn=heed_ctrl_c
    ) as process:
        wait_until(lambda: len(list(out.glob(".hullfatigue/unfinished/*/[!.]*.npz"))) >= 2)
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill() if how == "kill" else os.killpg(process.pid, signal.SIGINT)
        log = process.communicate()[1]
    wait_until(lambda: has_ended(children), 20)
    assert len(children) >= 2
    assert process.returncode
    assert "Traceback" not in log
    first, *others = sorted(out.glob(".hullfatigue/unfinished/*/[!.]*.npz"))
    first.write_bytes(first.read_bytes()[:-200])
    resumed = hullfatigue.run(config, out=out, until="response", workers=1)
    assert f" {len(others)} frequencies were kept" in capsys.readouterr().err
    assert (resumed.transfer.cut_loads == many.transfer.cut_loads).all()
    assert not list(out.glob(".hullfatigue/unfinished/*"))


def test_a_worker_that_the_system_kills_ends_the_run_with_one_message(tmp_path):
    config, out = saved(tmp_path / "ship.yaml", small_data(**MANY)), tmp_path / "out"
    with launched("run", config, "--out", out, "--workers", 2) as process:
        wait_until(lambda: list(out.glob(".hullfatigue/unfinished/*/[!.]*.npz")))
        max(psutil.Process(process.pid).children(), key=lambda each: each.memory_info().rss).kill()
        log = process.communicate()[1]
    assert process.returncode == 1
    assert "error: A worker was killed" in log
    assert "Traceback" not in log


def test_two_runs_into_one_folder_take_turns(many, tmp_path, capsys):
    out = tmp_path / "out"
    other = small_data(**MANY | {"speeds": [4]})
    with launched("run", saved(tmp_path / "other.yaml", other), "--out", out, "--until", "response") as process:
        wait_until((out / "mesh.nc").exists)
        second = hullfatigue.run(small_data(**MANY), out=out, until="response", workers=1)
        assert process.wait() == 0
    assert "Waiting for another run" in capsys.readouterr().err
    assert (second.transfer.cut_loads == many.transfer.cut_loads).all()
    assert ran(run_small(out, **MANY)) == []
