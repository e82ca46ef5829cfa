"""Runs and studies on `dask scheduler` and `dask worker` processes, all on loopback."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest
from distributed import Client

import hullfatigue
from hullfatigue.engine import workers
from hullfatigue.engine.cluster import Cluster
from support.commands import has_ended, launched, wait_until
from support.decks import barge, barge_hull
from support.ships import ROOT, saved, small_data

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# A worker may not open anything in the client's folder, and counts the Rankine matrices that it builds.
PRELOAD = """
import sys
from hullfatigue.hydro import sweep

def refuse(event, arguments):
    if event in ("open", "os.listdir", "os.scandir", "os.mkdir") and str(arguments[0]).startswith({folder!r}):
        raise PermissionError("the client's disk")

def noted(*arguments, build=sweep.RankineSystem.of, **keys):
    sys.systems_built += 1
    return build(*arguments, **keys)

if not hasattr(sys, "systems_built"):  # dask may load this more than once
    sys.systems_built, sweep.RankineSystem.of = 0, noted
    sys.addaudithook(refuse)
"""


@pytest.fixture
def cluster(tmp_path):
    """Its address, its two workers, and a folder that only the client may read."""
    own, file = tmp_path / "client", tmp_path / "scheduler.json"
    own.mkdir()
    (tmp_path / "preload.py").write_text(PRELOAD.format(folder=str(own)), "utf-8")
    with ExitStack() as stack:

        def start(*arguments):
            process = subprocess.Popen(
                [*DASK, *map(str, arguments), *LOOPBACK], cwd=tmp_path, stderr=subprocess.DEVNULL
            )
            stack.callback(lambda: (process.kill(), process.wait()))
            return process

        start("scheduler", "--port", 0, "--scheduler-file", file)
        address = json.loads(
            wait_until(lambda: file.exists() and file.read_text().strip().endswith("}") and file.read_text())
        )["address"]
        options = "--nthreads", 1, "--no-nanny", "--memory-limit", "3GB", "--preload", tmp_path / "preload.py"
        workers = [start("worker", address, *options) for _ in range(2)]
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=90)
        yield address, workers, own, client


def test_a_run_survives_the_loss_of_a_worker(cluster):
    address, workers, own, _ = cluster
    data = small_data(frequencies=None, speeds=[6], headings=[60, 180])
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(hullfatigue.run, data, out=own / "far", until="response", scheduler=address, quiet=True)
        wait_until(lambda: list(own.glob("far/.hullfatigue/unfinished/*/*.npz")) or running.done())
        assert not running.done(), running.exception()
        workers[0].kill()
        far = running.result()
    near = hullfatigue.run(data, out=own / "near", until="response", quiet=True)
    assert far.transfer.cut_loads.values == pytest.approx(near.transfer.cut_loads.values, rel=1e-3, abs=100)


def test_the_solver_is_sent_once_and_each_worker_builds_its_matrices_once(cluster, monkeypatch):
    address, _, own, client = cluster
    sent, send = [], Cluster.send
    monkeypatch.setattr(Cluster, "send", lambda self, value: sent.append(value) or send(self, value))
    on_one_mesh = small_data(speeds=[0, 5, 6, 7], running_attitude=False)
    hullfatigue.run(on_one_mesh, out=own, until="hydro", scheduler=address, quiet=True)
    assert len(sent) == 1
    assert "rankine" not in vars(sent[0])
    assert list(client.run(lambda: sys.systems_built).values()) == [1, 1]


def test_a_study_of_a_hull_file_survives_the_loss_of_a_worker(cluster):
    address, workers, own, _ = cluster
    (own / "lines.csv").write_bytes((ROOT / "pipeline/validation/data/delft372_offsets.csv").read_bytes())
    (own / "seas.csv").write_text("hs,tz,count\n0.1,1.5,1\n")
    base = {
        "hull": {"file": "lines.csv", "draught": 0.15, "demihull_offset": 0.35, "panel_size": 0.12},
        "loading_conditions": [
            {"name": "a", "centre_of_gravity": [-0.09, 0, 0.1], "radii_of_gyration": [0.39, 0.81, 0.93]}
        ],
        "waves": {"frequencies": [3, 4, 5], "headings": [90, 180]},
        "fatigue": {"scatter": "seas.csv"},
    }
    saved(own / "ship.yaml", base)
    file = saved(
        own / "study.yaml", {"base": "ship.yaml", "grid": {"hull.demihull_offset": [0.3, 0.35, 0.4, 0.45, 0.5, 0.55]}}
    )
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(hullfatigue.study, file, out=own / "far", scheduler=address, quiet=True)
        wait_until(lambda: list(own.glob("far/variants/*/variant.nc")) or running.done())
        assert not running.done(), running.exception()
        workers[1].kill()
        far = running.result().table
    near = hullfatigue.study(file, out=own / "near", workers=1, quiet=True).table
    assert far.status.tolist() == ["ok"] * 6
    assert far["rms.roll"].values == pytest.approx(near["rms.roll"].values)


def test_a_task_too_large_for_every_worker_is_refused(cluster, monkeypatch):
    address, _, own, _ = cluster
    monkeypatch.setattr(workers, "LIBRARIES", 4e9)
    with pytest.raises(hullfatigue.InputError, match=r"the largest worker has 3\.0 GB"):
        hullfatigue.run(small_data(), out=own, scheduler=address, workers=1, quiet=True)


def test_a_local_study_replaces_a_worker_that_dies_and_resumes_after_it_is_killed(tmp_path):
    saved(tmp_path / "ship.yaml", small_data())
    file = saved(tmp_path / "study.yaml", {"base": "ship.yaml", "grid": {"hull.side_hulls.stagger": [*range(-12, -4)]}})

    def finished():
        return len(list(tmp_path.glob("out/variants/*/variant.nc")))

    with launched("study", file, "--out", tmp_path / "out", "--workers", 1) as process:
        wait_until(finished)
        psutil.Process(process.pid).children()[0].kill()
        wait_until(lambda: finished() >= 3)
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    wait_until(lambda: has_ended(children))
    kept = finished()
    _, log = launched("study", file, "--out", tmp_path / "out").communicate()
    assert f"8 variants: {kept} reused" in log
    assert hullfatigue.open_study(tmp_path / "out").table.status.tolist() == ["ok"] * 8


def test_every_weld_is_solved_and_assessed_on_the_cluster(cluster):
    address, _, own, client = cluster
    data = {
        "hull": barge_hull(own / "box.bdf", barge()[0]),
        "loading_conditions": [{"name": "full"}],
        "waves": {"frequencies": [0.5, 0.8, 1.1, 1.4], "headings": [90, 180]},
        "welds": "all",
    }
    hullfatigue.run(data, out=own / "far", until="response", quiet=True)
    far = hullfatigue.run(data, out=own / "far", until="fatigue", scheduler=address, quiet=True)
    done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) > far.summary["welds"]["sub_models"] > 1
    near = hullfatigue.run(data, out=own / "near", until="fatigue", quiet=True)
    assert far.welds.damage.sel(weld=near.welds.weld).values == pytest.approx(near.welds.damage.values, rel=1e-4)
