"""Holds a record to the ballots."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction

from fairseat.formats.loading import Place, path_text
from fairseat.records import tally
from fairseat.records.audits import recheck_audit
from fairseat.records.elections import recheck_election
from fairseat.records.model import Election, Record, Source
from fairseat.records.parsing import load
from fairseat.records.recount import Recount
from fairseat.records.rereading import Reading, reread
from fairseat.records.writing import checksum
from fairseat_api import InputError, Profile, Progress, Recheck
from fairseat_api.model.profile import Weighing
from fairseat_api.model.requests import DEFAULT_TIME_LIMIT, checked_time_limit
from fairseat_api.model.terms import Scrutiny
from fairseat_api.text import terms as terms_text
from fairseat_api.text.wording import counted, electorate, named, number

OnProgress = Callable[[Progress], None]


def recheck_files(
    record: Place,
    ballots: Place | Profile,
    *,
    encoding: str | None = None,
    weights: Place | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    on_progress: OnProgress | None = None,
) -> Recheck:
    """Open a record, read the ballots as it says, and recheck it."""
    stated = load(record)
    if isinstance(ballots, Profile):
        reading = Reading(ballots, as_recorded=False)
    else:
        reading = reread(stated, path_text(ballots, "ballots"), encoding, weights)
    result = recheck(stated, reading.profile, time_limit=time_limit, on_progress=on_progress)
    unchecked = result.unchecked + reading.unchecked
    if not reading.as_recorded and _options(stated.source):
        unchecked += ("The reading options: these ballots were read before, by someone else.",)
    return replace(
        result, unchecked=unchecked, notes=result.notes + reading.notes + reading.profile.doubts
    )


def recheck(
    record: Record,
    profile: Profile,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    on_progress: OnProgress | None = None,
) -> Recheck:
    """Recount all that a record states, within one time limit."""
    found = tally.Tally.of(profile)
    recount = Recount(profile, time.monotonic() + checked_time_limit(time_limit), on_progress)
    with recount.confirming(
        recount.recounted, f"The ballots' totals, and their digest {found.digest}."
    ):
        recount.differences += tally.changes(record.tally, found)
    recount.differences += _contradictions(record)
    if found.candidates != record.tally.candidates or not found.voters:
        recount.notes.append("Without the recorded candidates and voters, nothing was recounted.")
    elif _is_within_terms(recount, record):
        if record.election:
            with _blaming("election"):
                recheck_election(recount, record.election, record.version)
        with _blaming("audit"):
            recheck_audit(recount, record.report, with_evidence=found.digest == record.tally.digest)
    return Recheck(
        tuple(recount.differences),
        tuple(recount.unsettled),
        tuple(recount.notes),
        tuple(_stated(record)),
        tuple(recount.recounted),
        tuple(recount.rerun),
        (
            *recount.unchecked,
            "Who cast the ballots, and that the rule and options are those agreed.",
        ),
    )


def _is_within_terms(recount: Recount, record: Record) -> bool:
    report, outcome = record.report, record.election and record.election.outcome
    if record.election_file:
        with _blaming("election file"):
            recount.notes += record.election_file.departures(recount.profile, outcome or report)
    if report.terms is None:
        return True
    try:
        breaches = list(Scrutiny.of(recount.profile, report.terms).breaches(report.committee))
    except InputError as error:
        breaches = [str(error)]
    recount.differences += (f"The committee is not within the terms: {b}." for b in breaches)
    if not breaches:
        recount.recounted.append("The committee is within the terms.")
    return not breaches


def _stated(record: Record) -> Iterator[tuple[str, str]]:
    report, election, ballots = record.report, record.election, record.tally
    members = named(report.committee, report.candidates) if report.committee else "nobody"
    yield "Winners" if election else "Committee", members
    if election and election.outcome.substitutes:
        yield "Substitutes", named(election.outcome.substitutes, report.candidates)
    if election:
        yield "Rule", str(election.outcome.rule)
    yield "Seats", f"{report.seats:,}"
    if election:
        yield "Ties", _tie_breaking(election)
    if report.terms:
        yield from (("Terms", term) for term in terms_text.stated(report.terms, report.candidates))
    if published := record.election_file:
        yield "Election file", f"{published.name}, {published.digest}"
    if ballots.weight_scale > 1:
        yield "Voters", electorate(ballots.voters, Weighing(ballots.ballots, ballots.weight_scale))
    else:
        yield (
            "Voters",
            f"{number(Fraction(ballots.voters))}, on {counted(ballots.ballots, 'ballot')}",
        )
    yield "File", record.source.file
    yield from (("Read with", option) for option in _options(record.source) or ["no options"])


def _tie_breaking(election: Election) -> str:
    order, names = election.outcome.tie_order, election.outcome.candidates
    source = (
        "the file's order"
        if list(order) == sorted(order)
        else f"the order {named(order, names, most=30)}"
    )
    drawn = "" if election.tie_seed is None else f", drawn with seed {election.tie_seed}"
    if (lot := election.outcome.tie_lot) is not None:
        drawn = f", drawn by the lot {json.dumps(lot, ensure_ascii=False)}"
    return f"{election.tie_break}, by {source}{drawn}"


def _options(source: Source) -> list[str]:
    """Every reading option that was set, in full, since any of them can move votes."""
    given = source.set_options() | ({"weights": source.weights} if source.weights else {})
    return [f"{name} {json.dumps(value, ensure_ascii=False)}" for name, value in given.items()]


def _contradictions(record: Record) -> Iterator[str]:
    report, outcome = record.report, record.election and record.election.outcome
    if record.checksum != checksum(record):
        yield "The record was changed after it was saved: its checksum does not match."
    if record.names != (names := report.names):
        yield f"The record names the committee {list(record.names)}, but audits {list(names)}."
    if outcome and (outcome.committee, outcome.seats) != (report.committee, report.seats):
        yield "The record's audit is not of the committee and seats of its election."
    if outcome and len(set(outcome.committees)) < len(outcome.committees):
        yield "The record lists a committee twice."
    if record.election and len(record.election.outcome.committees) > record.election.max_committees:
        yield "The record lists more committees than were asked for."
    if record.version > record.oldest_version:
        yield f"No release writes such a record in version {record.version}."


@contextmanager
def _blaming(part: str) -> Iterator[None]:
    """What the engine refuses here was asked by the record, not by an option."""
    try:
        yield
    except InputError as error:
        raise InputError(f"the record's {part} cannot be recounted: {error}", "record") from None
