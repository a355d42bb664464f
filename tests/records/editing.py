"""Makes records, and edits them as a forger who knows the checksum would."""

import json
from dataclasses import replace

import fairseat
from fairseat import records
from fairseat.records.writing import checksum
from tests.shared import ROOT

TOWN_FILE = ROOT / "examples" / "town.cat"
TOWN = fairseat.load(TOWN_FILE)
SOURCE = records.Source.of(TOWN_FILE)


def elected(profile, seats, rule, *, time_limit=60, ranking=False, tie_order=None, **choices):
    others = {"time_limit": time_limit, "ranking": ranking, "tie_order": tie_order}
    outcome = fairseat.elect(profile, seats, rule, **others, **choices)
    return of_outcome(profile, outcome, **choices)


def of_outcome(profile, outcome, **choices):
    report = fairseat.audit(profile, outcome.committee, ["jr", "ejr"], seats=outcome.seats)
    return document(
        records.record_of(profile, SOURCE, report, records.Election(outcome, **choices))
    )


def audited(profile, committee, axioms, **options):
    report = fairseat.audit(profile, committee, axioms, **options)
    return document(records.record_of(profile, SOURCE, report))


def document(record):
    return json.loads(records.to_json(record))


def opened(document):
    return records.parse(json.dumps(document, indent=1).encode(), "a.json")


def rechecked(document, profile=TOWN, *, forged=False, **options):
    record = opened(document)
    if forged:
        record = replace(record, checksum=checksum(record))
    return records.recheck(record, profile, **options)


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, key))
    else:
        yield path, value


def edited(document, path, value):
    copy = place = json.loads(json.dumps(document))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return copy
