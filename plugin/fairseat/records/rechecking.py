"""Holds a record to the ballots."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fairseat.formats.loading import Place, is_address, path_text, read_at
from fairseat.formats.options import checked_options
from fairseat.records import tally
from fairseat.records.audits import recheck_audit
from fairseat.records.elections import recheck_election
from fairseat.records.model import Record, Source
from fairseat.records.parsing import load
from fairseat.records.recount import Recount
from fairseat.records.writing import checksum
from fairseat_api import InputError, Profile, Progress, Recheck
from fairseat_api.model.errors import quoted
from fairseat_api.model.requests import DEFAULT_TIME_LIMIT, checked_time_limit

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
    if not isinstance(ballots, Profile):
        ballots = _read(path_text(ballots, "ballots"), stated.source, encoding, weights)
    return recheck(stated, ballots, time_limit=time_limit, on_progress=on_progress)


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
    recount.differences += [*tally.changes(record.tally, found), *_contradictions(record)]
    if found.candidates == record.tally.candidates and found.voters:
        if record.election:
            with _blaming("election"):
                recheck_election(recount, record.election)
        with _blaming("audit"):
            recheck_audit(recount, record.report, with_evidence=found.digest == record.tally.digest)
    else:
        recount.notes.append("Without the recorded candidates and voters, nothing was recounted.")
    return Recheck(tuple(recount.differences), tuple(recount.unsettled), tuple(recount.notes))


def _read(path: str, source: Source, encoding: str | None, weights: Place | None) -> Profile:
    options = replace(source.options, encoding=encoding or source.options.encoding)
    if weights is None and source.weights is not None:
        if is_address(path):
            cause = f"the ballots were weighted by {quoted(source.weights)}; say where that file is"
            raise InputError(cause, "weights")
        weights = Path(path).parent / source.weights
    return read_at(path, checked_options(**vars(options)), weights).profile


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


@contextmanager
def _blaming(part: str) -> Iterator[None]:
    """What the engine refuses here was asked by the record, not by an option."""
    try:
        yield
    except InputError as error:
        raise InputError(f"the record's {part} cannot be recounted: {error}", "record") from None
