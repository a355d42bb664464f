"""Where the tests find their cases and the public elections."""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
DATA = Path(os.environ.get("FAIRSEAT_DATA", ROOT.parent / "shared" / "data"))


def data(name):
    """The path of a public file. Without the folder a test is skipped, which CI does not allow."""
    if not DATA.is_dir():
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("the public elections are missing: set FAIRSEAT_DATA")
    return DATA / name


def expected(section):
    """A section of the public files' recorded facts, or nothing without the folder."""
    path = DATA / "expected.json"
    return json.loads(path.read_text())[section] if path.exists() else []
