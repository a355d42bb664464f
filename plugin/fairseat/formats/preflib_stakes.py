"""Reads the voters' stakes from the .dat file beside a .cat, as in PrefLib's Polkadot set."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fairseat.formats.preflib_lines import Groups, Preference, content_lines, read_groups
from fairseat.formats.source import Source, counted, shown
from fairseat_api.errors import quoted

_STAKE_LINE = re.compile(r"^[ \t]*+[{0-9][{}0-9, \t]*+:[ \t]*+[0-9]", re.MULTILINE)


@dataclass
class _Listed:
    line: int
    stakes: deque[int] = field(default_factory=deque)


def recognise(text: str) -> bool:
    """PrefLib gives the ending .dat to files of many kinds."""
    return _STAKE_LINE.search(text) is not None


def staked(
    source: Source, preferences: Iterable[Preference], weights: Source
) -> Iterator[Preference]:
    """Split each ballot line into its voters, whose stakes together may not fit one weight."""
    cast = list(preferences)
    listed = _read(weights)
    _check_agreement(source, cast, weights, listed)
    for line, voters, groups in cast:
        key = _key(groups)
        for _ in range(voters):
            yield Preference(line, listed[key].stakes.popleft(), groups)
    total = counted(sum(preference.voters for preference in cast), "voter")
    source.notes.append(f"The ballots of {total} weigh their stakes in {shown(weights.name, 300)}.")


def _key(groups: Groups) -> Groups:
    return tuple(tuple(sorted(set(group))) for group in groups)


def _read(weights: Source) -> dict[Groups, _Listed]:
    listed: dict[Groups, _Listed] = {}
    for line, text in content_lines(weights):
        ballot, colon, stakes = text.partition(":")
        if not colon:
            raise weights.error(
                f"expected a ballot and its stakes, such as '{{1,2}}: 50, 7', not {quoted(text)}",
                line,
            )
        entry = listed.setdefault(_key(read_groups(weights, ballot, line)), _Listed(line))
        for stake in stakes.removesuffix(",").split(","):
            entry.stakes.append(weights.number(stake.strip(), "a stake", line))
    if not any(any(entry.stakes) for entry in listed.values()):
        raise weights.error("the file has no stake above 0")
    return listed


def _check_agreement(
    source: Source, cast: list[Preference], weights: Source, listed: dict[Groups, _Listed]
) -> None:
    voters: Counter[Groups] = Counter()
    for preference in cast:
        key = _key(preference.groups)
        voters[key] += preference.voters
        if preference.voters and key not in listed:
            cause = f"{shown(weights.name, 300)} has no stakes for this ballot"
            raise source.error(cause, preference.line)
    for key, entry in listed.items():
        if len(entry.stakes) != voters[key]:
            raise weights.error(
                f"the ballot has {counted(len(entry.stakes), 'stake')} here and "
                f"{counted(voters[key], 'voter')} in {shown(source.name, 300)}",
                entry.line,
            )
