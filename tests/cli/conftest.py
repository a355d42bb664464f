import re

import pytest

from tests.cli.running import spawn


@pytest.fixture(autouse=True)
def embedded_unless_told(monkeypatch):
    monkeypatch.delenv("FAIRSEAT_SERVER", raising=False)


@pytest.fixture(scope="module")
def server():
    """The address of a `fairseat serve` of our own."""
    with spawn("serve", "--listen", "127.0.0.1:0") as process:
        try:
            yield re.search(r"127\.0\.0\.1:\d+", process.stderr.readline().decode())[0]
        finally:
            process.terminate()
            process.communicate(timeout=10)
    assert process.returncode == 0
