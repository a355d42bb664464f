"""A user's program, written against release 0.1.0. Never edit it."""

import sys
from fractions import Fraction
from pathlib import Path

import fairseat
from fairseat import records
from fairseat.adapters import preflib
from fairseat.formats import parse
from fairseat.sweep import sweep
from fairseat_api import CounterexampleRequest, ReadOptions, verify
from fairseat_client import connect
from fairseat_server.engine import find_counterexample
from fairseat_server.service import Settings, start

town, scratch = Path(__file__).parent / "saved" / "town.cat", Path(sys.argv[1])

profile = fairseat.load(town, categories=1)
assert profile == parse(town.read_bytes(), town.name, ReadOptions(encoding="utf-8"))
assert preflib.to_profile(preflib.from_profile(profile)).approvals() == profile.approvals()
print(profile.candidates, profile.total_weight, profile.approvals())

rule = fairseat.Rule("thiele", weights=[1, Fraction(1, 4)])
outcome = fairseat.elect(profile, seats=3, rule=rule, max_committees=5, tie_order=["Goran"])
print(outcome.rule, outcome.committees, outcome.names, outcome.score, outcome.proven, outcome.tied)
print(fairseat.elect(profile, 2, "rav", tie_seed=7, ranking=True, time_limit=None).ranking)

report = fairseat.audit(profile, [0, 1, 2, 3, 4], axioms=["jr", fairseat.Axiom("ejr", level=2)])
print([str(finding.verdict) for finding in report.findings], report["ejr"].witness.weight)
print(verify(profile, report), fairseat.compare(profile, 5, rules=["av", "pav"]).contested)
print(fairseat.find_committee(profile, 7, "perfect").names)
print(find_counterexample(CounterexampleRequest.of("av", "jr", seats=3), max_elections=9).seats)

audited = fairseat.audit(profile, outcome.committee)
election = records.Election(outcome, max_committees=5)
records.save(records.record_of(profile, records.Source.of(town), audited, election), scratch / "r")
fairseat.save(profile, scratch / "town.json")
print(fairseat.recheck(scratch / "r", scratch / "town.json").same)
print("<h1>Town</h1>" in fairseat.to_html(profile, outcome, audited, title="Town"))
print(sweep(town, scratch / "sweep.csv", seats=[2, 3], rules=["av", "pav"], workers=1).rows)

with start("127.0.0.1:0", parse, Settings(workers=1)) as server, connect(server.address) as remote:
    print(remote.elect(profile, 3, rule, max_committees=5, tie_order=["Goran"]) == outcome)
    try:
        remote.elect(profile, 0)
    except fairseat.InputError as error:
        print(error.field)
