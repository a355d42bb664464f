import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.report import browser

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


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")
    with browser.started(program, tmp_path_factory.mktemp("chromium")) as started:
        yield started
