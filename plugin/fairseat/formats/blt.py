"""Reads BLT, the format of OpaVote and of most programs for the single transferable vote."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

from fairseat.formats.files.ballots import top_ranks_note
from fairseat.formats.files.source import Source, counted, listing
from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions
from fairseat_api.model.rows import count_rows

_TOKEN = re.compile(r'"(?:[^"\n]|"")*+"|\([^()\n]*+\)|#.*|[^\s"#]++|"')
_WEIGHT = re.compile(r"[0-9]{1,20}(\.[0-9]{1,20})?")

Lines = Iterator[tuple[int, list[str]]]


def read(source: Source, options: ReadOptions) -> Profile:
    lines = _lines(source)
    line, first = next(lines, (1, []))
    if len(first) != 2:
        raise source.error("expected the numbers of candidates and of seats", line)
    count = source.number(first[0], "the number of candidates", line)
    withdrawn: set[int] = set()
    rankings, weights = list[list[list[int]]](), list[Fraction]()
    for line, tokens in lines:
        if tokens == ["0"]:
            break
        if not weights and all(token.startswith("-") for token in tokens):
            withdrawn.update(_candidate(source, token[1:], count, line) for token in tokens)
            continue
        weight, *ranks = tokens[1:] if tokens[0].startswith("(") and tokens[1:] else tokens
        if not _WEIGHT.fullmatch(weight) or ranks[-1:] != ["0"]:
            raise source.error("a ballot is a weight, candidates' numbers and then 0", line)
        ranks = [rank for rank in ranks[:-1] if rank != "-"]
        rankings.append([[_candidate(source, c, count, line) for c in r.split("=")] for r in ranks])
        weights.append(Fraction(weight))
        count_rows(len(weights))
    else:
        raise source.error("the line 0 that ends the ballots is missing")
    names = list(islice(_names(lines), min(count, len(source.text))))
    if len(names) < count or not (count and weights):
        found = f"{counted(len(weights), 'ballot')} and {counted(len(names), 'name')}"
        raise source.error(f"the file has {found}, for {counted(count, 'candidate')}")
    source.left_out += ["the seats and the title", "the order within each ballot"]
    return _profile(source, options, names, withdrawn, rankings, weights)


def _profile(
    source: Source,
    options: ReadOptions,
    names: list[str],
    withdrawn: set[int],
    rankings: list[list[list[int]]],
    weights: list[Fraction],
) -> Profile:
    standing = {old: new for new, old in enumerate(sorted(set(range(len(names))) - withdrawn))}
    if withdrawn:
        gone = listing([quoted(names[candidate]) for candidate in sorted(withdrawn)])
        source.notes.append(f"Left out the candidates who withdrew: {gone}.")
    ballots = []
    for ranking in rankings:
        ranks = filter(None, ([standing[c] for c in rank if c in standing] for rank in ranking))
        ballots.append(list(chain.from_iterable(islice(ranks, options.top_ranks))))
    # A program that writes approvals lists them in the order of the ballot paper.
    is_ranked = not options.top_ranks and any(ballot != sorted(ballot) for ballot in ballots)
    note = "Every candidate that a ballot lists counts as approved."
    doubts = [f"{note} They look like rankings; set top_ranks if they are."] if is_ranked else []
    source.notes += doubts or [top_ranks_note(options.top_ranks) if options.top_ranks else note]
    try:
        profile = Profile.from_ballots(ballots, [names[c] for c in standing], weights)
    except InputError as error:
        raise source.error(str(error)) from None
    profile.notes, profile.doubts = tuple(source.notes), tuple(doubts)
    return profile


def _lines(source: Source) -> Lines:
    for line, text in enumerate(source.lines(), 1):
        if tokens := [token for token in _TOKEN.findall(text) if not token.startswith("#")]:
            yield line, tokens


def _names(lines: Lines) -> Iterator[str]:
    """Quoted names may share a line. One without quotes takes a whole line."""
    for _, tokens in lines:
        if all(len(token) > 1 and token.startswith('"') for token in tokens):
            yield from (token[1:-1].replace('""', '"') for token in tokens)
        else:
            yield " ".join(tokens)


def _candidate(source: Source, text: str, count: int, line: int) -> int:
    number = source.number(text, "a candidate's number", line)
    if not 1 <= number <= count:
        raise source.error(f"there is no candidate {number}, only 1 to {count}", line)
    return number - 1
