"""The command, in this process or in one of its own."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import psutil
from typer.testing import CliRunner

from hullfatigue.cli.app import app

COMMAND = [sys.executable, "-m", "hullfatigue"]
HEADLESS = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and name != "PYTHONPATH"}


def printed(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def call(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=HEADLESS, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def launched(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes, **options)


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.02)
    return found


def has_ended(processes):
    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    return not any(map(is_alive, processes))
