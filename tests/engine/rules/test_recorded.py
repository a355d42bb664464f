"""Public elections, against the answers that abcvoting recorded or gave."""

from functools import cache

import pytest
import yaml

import fairseat
from tests.shared import data, expected

RULES = """av sav pav slav cc lexcc geom2 adams seqpav revseqpav seqslav seqcc seqphragmen
    minimaxphragmen leximaxphragmen maximin-support monroe greedy-monroe minimaxav lexminimaxav
    equal-shares equal-shares-with-av-completion equal-shares-with-increment-completion
    phragmen-enestroem consensus-rule trivial eph""".split()  # noqa: SIM905


@cache
def answers():
    paths = sorted(data("abcvoting/answers").glob("*.abc.yaml"))
    return {path.name: yaml.load(path.read_text(), yaml.CSafeLoader) for path in paths}


@pytest.mark.parametrize("rule", RULES)
def test_recorded_answers(rule):
    checked = 0
    for name, instance in answers().items():
        profile = fairseat.Profile.from_ballots(
            instance["profile"], instance["num_cand"], instance.get("voter_weights")
        )
        for answer in instance["compute"]:
            if answer["rule_id"] != rule or answer["result"] is None:
                continue
            recorded = sorted(tuple(sorted(committee)) for committee in answer["result"])
            most = 1 if answer["resolute"] else len(recorded) + 1
            outcome = fairseat.elect(profile, instance["committeesize"], rule, max_committees=most)
            assert outcome.proven, name
            if answer["resolute"]:
                assert outcome.committee in recorded, name
            else:
                assert (sorted(outcome.committees), outcome.complete) == (recorded, True), name
            checked += 1
    assert checked > 0


@pytest.mark.parametrize("election", expected("elections") or [{}], ids=lambda e: e.get("file"))
def test_real_elections(election):
    profile, seats = fairseat.load(data(election.get("file", ""))), election["seats"]
    for rule, committee in election["committees"].items():
        assert list(fairseat.elect(profile, seats, rule).committee) == committee, rule
    outcome = fairseat.elect(profile, seats, "pav")
    assert outcome.proven
    assert round(float(outcome.score), 5) == election["pav_score"]
    assert fairseat.audit(profile, outcome.committee)["ejr"].verdict == "holds"
