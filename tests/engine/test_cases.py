"""The paper's examples, and faults that other counting programs have had."""

import json

import pytest

import fairseat
from tests.shared import CASES

ALL = [
    case for name in ("paper", "edges") for case in json.loads((CASES / f"{name}.json").read_text())
]


def profile_of(case):
    ballots = case["ballots"]
    return fairseat.Profile.from_ballots(
        [b["approves"] for b in ballots], case["candidates"], [b["weight"] for b in ballots]
    )


def each(section):
    return [pytest.param(c, part, id=c["name"]) for c in ALL for part in c.get(section, [])]


@pytest.mark.parametrize(("case", "expected"), each("elections"))
def test_elections(case, expected):
    rule = fairseat.Rule(expected["rule"], **expected.get("parameters", {}))
    outcome = fairseat.elect(profile_of(case), case["seats"], rule, max_committees=1000)
    names = [[case["candidates"][c] for c in committee] for committee in sorted(outcome.committees)]
    found = {
        "all_committees": names,
        "committee": list(outcome.names),
        "number_of_committees": len(names),
    }
    assert outcome.complete
    assert found | expected == expected | found


@pytest.mark.parametrize(("case", "expected"), each("audits"))
def test_audits(case, expected):
    profile = profile_of(case)
    verdicts = expected["verdicts"]
    report = fairseat.audit(profile, expected["committee"], list(verdicts))
    assert {axiom: report[axiom].verdict for axiom in verdicts} == verdicts
    assert fairseat.verify(profile, report)


@pytest.mark.parametrize("case", [c for c in ALL if "exists" in c], ids=lambda case: case["name"])
def test_existence(case):
    for axiom, exists in case["exists"].items():
        found = fairseat.find_committee(profile_of(case), case["seats"], axiom)
        assert (found.committee is not None, found.proven) == (exists, True)
