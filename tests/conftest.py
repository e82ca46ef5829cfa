import os

from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=30, deadline=None, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    """Before the test processes start: they share the cores, and must not both write Capytaine's table."""
    if getattr(config.option, "numprocesses", None) and not hasattr(config, "workerinput"):
        from hullfatigue.compute.workers import ONE_THREAD
        from hullfatigue.hydro.kernel import green_function

        green_function()
        os.environ.update(ONE_THREAD, LOKY_MAX_CPU_COUNT="1")
