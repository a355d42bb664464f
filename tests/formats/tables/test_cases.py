"""Each shared sheet does what its entry in expected.json says."""

import json
from fractions import Fraction

import pytest

import fairseat
from tests.shared import CASES

TABLES = CASES / "tables"
EXPECTED = json.loads((TABLES / "expected.json").read_text())


def count(profile):
    totals = (Fraction(total, profile.weight_scale) for total in profile.approvals())
    return profile.voters, dict(zip(profile.candidates, totals, strict=True))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sheet_is_counted_rightly_or_not_at_all(name):
    case, path = EXPECTED[name], TABLES / name
    totals = {name: Fraction(total) for name, total in case.get("approvals", {}).items()}
    right, about = (case.get("voters"), totals), case.get("about", "")
    try:
        profile = fairseat.load(path)
    except fairseat.InputError as error:
        failure = error
    else:
        assert case["must"] != "stop"
        if case["must"] == "show":
            assert about.removeprefix("row ") in " ".join(profile.doubts)
        else:
            assert count(profile) == right
            assert not profile.doubts or "remark" in name
        return
    assert case["must"] in ("stop", "read or stop") and about in str(failure)
    readings = [count(fairseat.load(path, **way)) for way in failure.suggestions]
    shown = [(way.voters, list(way.candidates)) for way in failure.suggestions]
    assert readings and shown == [(voters, list(names)) for voters, names in readings]
    assert case["must"] == "stop" or readings[0] == right
