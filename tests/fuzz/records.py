"""The target for records: whatever opens is also rechecked."""

import time
from contextlib import suppress

import fairseat
from fairseat import records
from fairseat_api import InputError, ReadOptions
from tests.shared import ROOT

TOWN = fairseat.load(ROOT / "examples" / "town.cat")
SLOW = 2.0


class Records:
    def inputs(self):
        options = ReadOptions(categories=("Yes", 1), meanings={"maybe": "no"})
        source = records.Source.of("town.cat", options, "town.dat")
        made = [records.record_of(TOWN, source, fairseat.audit(TOWN, [0, 1, 2, 3, 5], "all"))]
        for rule, tie_break, seconds in [
            ("revseqpav", "any", 60),
            ("thiele:weights=1,1/4", "any", 60),
            ("equal-shares", "jr", 60),
            ("minimaxav", "first", 0),
        ]:
            choices = {"tie_break": tie_break, "tie_seed": 1, "max_committees": 3}
            outcome = fairseat.elect(TOWN, 3, rule, time_limit=seconds, **choices)
            report = fairseat.audit(TOWN, outcome.committee, ["ejr:level=2", "priceability"])
            election = records.Election(outcome, **choices)
            made.append(records.record_of(TOWN, source, report, election))
        terms, costs = fairseat.Terms(withdrawn=[8], min_support="5%"), range(1, 10)
        funding = fairseat.fund(TOWN, "greedy", costs=costs, budget=12, terms=terms, tie_lot="x")
        audit = fairseat.audit_funding(TOWN, funding.funded, costs=costs, budget=12, terms=terms)
        made.append(records.record_of_funding(TOWN, source, audit, funding))
        terms = fairseat.Terms(seated=[7], groups=[fairseat.Group("Harbour", [5, 6], most=0)])
        outcome = fairseat.elect(TOWN, 3, terms=terms, substitutes=1)
        report = fairseat.audit(TOWN, outcome.committee, terms=terms)
        made.append(records.record_of(TOWN, source, report, records.Election(outcome)))
        return [records.to_json(record).encode() for record in made]

    def run(self, data):
        """Raise unless the input soon gives a recheck or an `InputError`."""
        start = time.process_time()
        with suppress(InputError):
            records.recheck(records.parse(data, "a.json"), TOWN, time_limit=0.5)
        if (seconds := time.process_time() - start) > SLOW:
            raise TimeoutError(f"{len(data)} bytes took {seconds:.1f} s")
