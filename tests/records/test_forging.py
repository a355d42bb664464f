"""No false field of a record survives, even with a new checksum. Brute force says what is true."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import fairseat
from fairseat import InputError, Rule, records
from fairseat.records.writing import checksum
from tests.definitions import axioms
from tests.elections import Small
from tests.records.editing import (
    TOWN,
    TOWN_FILE,
    audited,
    edited,
    elected,
    leaves,
    opened,
    rechecked,
)

GIVEN = {"weights": [1, "1/4", 2], "level": 1}
RULES = [
    Rule(rule.id, **{p.name: GIVEN[p.name] for p in rule.parameters if p.required})
    for rule in fairseat.catalogue().rules
]
WORDS = ["any", "jr", "first", "holds", "violated", "undecided", "av", "seqcc", "core", "ejr+"]
ADDED = {
    "election": {
        "score": "5",
        "bound": "5",
        "tied": True,
        "ranking": [4, 3, 2, 1, 0],
        "tie_seed": "3",
    },
    "finding": {
        "closeness": "1/2",
        "assignment": [[0, 0, "1"]],
        "prices": {"budget": "1", "payments": []},
        "witness": {"multipliers": ["1", "1", "1", "1", "1"]},
    },
}


def election_for(seed):
    random = Random(str(seed))
    ballots = tuple(frozenset(random.sample(range(5), random.randint(1, 3))) for _ in range(5))
    return Small(5, random.randint(2, 3), ballots, tuple(random.randint(1, 3) for _ in ballots))


def other_values(value, random):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    try:
        return [str(other) for other in (Fraction(value) + 1, Fraction(value) / 2, 1)]
    except ValueError:
        return [*random.sample(WORDS, 3), value + "1"]


def survivors(record, profile, within):
    """The edits of one field that the recheck confirms."""
    random = Random(1)
    edits = [
        (path, new)
        for path, old in leaves(record)
        for new in other_values(old, random)
        if new != old
    ]
    owners = {("election",): "election"} if "election" in record else {}
    owners |= {("audit", "findings", i): "finding" for i in range(len(record["audit"]["findings"]))}
    edits += [
        ((*owner, key), new) for owner, kind in owners.items() for key, new in ADDED[kind].items()
    ]
    for path, new in (edit for edit in edits if edit[0][0] in within):
        forged = edited(record, path, new)
        try:
            if forged != record and rechecked(forged, profile, forged=True).same:
                yield path, forged
        except InputError:
            continue


@pytest.mark.parametrize("rule", RULES, ids=str)
def test_an_election_that_is_confirmed_is_the_one_that_a_count_gives(rule):
    election = election_for(rule)
    profile = election.profile
    record = elected(profile, election.seats, rule, max_committees=2)
    survived = list(survivors(record, profile, within=("election", "committee")))
    assert survived  # withdrawing a claim is no forgery
    for path, forged in survived:
        stated = forged["election"]
        ties = (
            {"tie_seed": int(stated["tie_seed"])}
            if "tie_seed" in stated
            else {"tie_order": stated["tie_order"]}
        )
        true = fairseat.elect(profile, stated["seats"], stated["rule"], max_committees=99, **ties)
        listed = list(map(tuple, stated["committees"]))
        assert forged["committee"] == list(map(str, listed[0])), path
        assert stated["tie_order"] == list(true.tie_order), path
        assert set(listed) <= set(true.committees), path
        assert stated["tie_break"] != "first" or listed[0] == true.committee, path
        assert not stated["complete"] or len(listed) == len(true.committees), path
        for key in {"score", "bound", "tied", "ranking"} & stated.keys():
            assert str(stated[key]) == str(getattr(true, key)), path
        assert "rounds" not in path, path


@pytest.mark.parametrize("seed", range(6))
def test_an_audit_that_is_confirmed_is_true(seed):
    election = election_for(seed)
    committee = Random(seed).choice(election.committees)
    record = audited(election.profile, committee, "all")
    definitions = axioms.BY_ID | axioms.PRICED
    for path, forged in survivors(record, election.profile, within=("audit", "ballots", "version")):
        assert path[:2] == ("audit", "findings"), path
        finding, field = forged["audit"]["findings"][path[2]], path[3]
        holds = definitions[finding["axiom"]](election, set(committee))
        assert finding["verdict"] in ("undecided", "holds" if holds else "violated"), path
        # Other evidence can be as good, but only of the kind that the verdict has.
        assert (
            field not in ("exact", "closeness", "assignment") or finding["verdict"] == "undecided"
        ), path
        assert field in record["audit"]["findings"][path[2]], path


def test_a_reading_option_that_was_not_used_is_seen(tmp_path):
    record = edited(elected(TOWN, 2, "pav"), ("source", "options"), {"categories": [2]})
    records.save(replace(forged := opened(record), checksum=checksum(forged)), tmp_path / "r.json")
    assert (
        "These are not the recorded"
        in fairseat.recheck(tmp_path / "r.json", TOWN_FILE).differences[0]
    )
