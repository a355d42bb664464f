import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("FAIRSEAT_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ["SOURCE_DATE_EPOCH"] = "1800000000"  # or pages made either side of midnight would differ


def pytest_sessionfinish(session):
    """In CI a skip is a failure, or a missing tool would pass for a green run."""
    terminal = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") == "true" and terminal.stats.get("skipped"):
        terminal.write_line("\nCI allows no skipped test.", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
