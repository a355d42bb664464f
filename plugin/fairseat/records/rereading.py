"""Reads the ballots that a record is to be held to."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fairseat.formats.files.endings import ending_of
from fairseat.formats.loading import Place, is_address, public_name, read_at
from fairseat.formats.options import Planned, checked_options
from fairseat.formats.pabulib.votes import IgnoringPoints
from fairseat.formats.writing import WRITERS
from fairseat.records.model import FundingRecord, Record
from fairseat.records.tally import Tally
from fairseat_api import InputError, Profile, ReadOptions
from fairseat_api.model.errors import quoted
from fairseat_api.model.plan import Layout, Role

_POINTS = (
    "The record counts a project as approved even with 0 points or fewer, as release 0.1.0 did. "
    "A new count does not, and may elect others."
)
_PLAN = (
    "The record's plan. The ballots were read by it, but this release would read the file in "
    "another way: compare the plan with what `fairseat inspect` shows."
)
_NAMESAKES = (
    "Whether {} stood. Such a heading has another use too, and a new count takes it otherwise than "
    "the record does."
)
_REFUSED = "A new count would stop here: {}. The recorded ballots are those that {} gives."
_COLUMNS = (
    "Which columns are candidates. The record's were read, but a new count would stop here: {}."
)


class Reading(NamedTuple):
    profile: Profile
    as_recorded: bool = True
    """Whether the record's options were applied here."""
    notes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()


def reread(
    record: Record | FundingRecord, path: str, encoding: str | None, weights: Place | None
) -> Reading:
    """The first reading that gives the recorded votes, or else the first that succeeds."""
    failure, readings = None, []
    for read in _ways(record, path, encoding, weights):
        try:
            readings.append(reading := read())
        except InputError as error:
            if not readings:
                failure = failure or error
            continue
        if Tally.of(reading.profile).unordered_digest == record.tally.unordered_digest:
            return reading
    if failure and (not readings or ending_of(record.source.file) == ending_of(path)):
        raise failure
    return readings[0]


def _ways(
    record: Record | FundingRecord, path: str, encoding: str | None, weights: Place | None
) -> Iterator[Callable[[], Reading]]:
    source, name = record.source, public_name(path)
    options = checked_options(
        **vars(source.options) | {"encoding": encoding or source.options.encoding}
    )

    def read(options: ReadOptions) -> Profile:
        return read_at(path, options, weights or _stakes_beside(path, source.weights)).profile

    def by(way: ReadOptions, **said: tuple[str, ...]) -> Reading:
        return Reading(read(way), True, **said)

    yield partial(by, options)
    if plan := source.plan:
        yield partial(by, Planned(**vars(options), plan=plan), unchecked=(_PLAN,))
    if ending_of(name) in WRITERS and name != source.file:
        # A converted copy holds the ballots as they were read, with the options applied.
        yield lambda: Reading(read_at(path, checked_options(encoding=encoding)).profile, False)
    elif record.version == 1:
        yield partial(by, IgnoringPoints(**vars(options)), notes=(_POINTS,))
        yield from _without_plan(read, options, record.tally.candidates)


def _without_plan(
    read: Callable[[ReadOptions], Profile], options: ReadOptions, recorded: tuple[str, ...]
) -> Iterator[Callable[[], Reading]]:
    """The ways in which a release that stored no plan may have read a table."""

    def as_recorded(way: ReadOptions, notes: tuple[str, ...], unchecked: str) -> Reading:
        return Reading(read(replace(way, columns=recorded)), True, notes, (unchecked,))

    def tries(way: ReadOptions, profile: Profile, *notes: str) -> Iterator[Callable[[], Reading]]:
        yield partial(Reading, profile, notes=notes)
        if namesakes := ", ".join(map(quoted, _namesakes(profile, recorded))):
            yield partial(as_recorded, way, notes, _NAMESAKES.format(namesakes))

    try:
        profile = read(options)
    except InputError as refusal:
        for suggestion in refusal.suggestions:
            way = checked_options(**suggestion, member=options.member)
            yield from tries(way, read(way), _REFUSED.format(refusal, dict(suggestion)))
        yield partial(as_recorded, options, (), _COLUMNS.format(refusal))
    else:
        yield from tries(options, profile)


def _namesakes(profile: Profile, recorded: tuple[str, ...]) -> list[str]:
    """The columns that only the record or only the profile counts, if content cannot tell."""
    from fairseat.formats.tables.proposal.cells import topic_of

    if profile.plan is None or profile.plan.layout is not Layout.MARKS:
        return []
    ignored = {column.heading for column in profile.plan.having(Role.IGNORED)}
    unclear = ignored.union(profile.candidates if profile.doubts else ())
    differing = sorted(set(recorded) ^ set(profile.candidates))
    return differing if unclear.issuperset(differing) and all(map(topic_of, differing)) else []


def _stakes_beside(path: str, name: str | None) -> Path | None:
    if name is not None and is_address(path):
        cause = f"the ballots were weighted by {quoted(name)}; say where that file is"
        raise InputError(cause, "weights")
    return None if name is None else Path(path).parent / name
