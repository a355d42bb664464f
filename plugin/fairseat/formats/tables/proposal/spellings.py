"""Tells which candidate a name in a cell stands for."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from difflib import get_close_matches
from itertools import chain, combinations, islice

from fairseat.formats.files.source import listing, shown
from fairseat.formats.tables.known import words
from fairseat.formats.tables.proposal.table import Column, Table
from fairseat.formats.tables.sheet import Idea, folded, tidy, unaccented
from fairseat_api.model.errors import did_you_mean, quoted

Places = dict[str, tuple[Column, str]]
"""For each name, the column and the cell where it first comes."""
_JOINS = re.compile(r" ?[,/+&|] ?| and ")
_MOST_PAIRS = 50


def find_names(table: Table, texts: Places) -> tuple[Places, dict[str, str]]:
    """The names, spelled in the first way that has capitals, and the name of each text, if any."""
    given = set(map(folded, table.options.candidates))
    spellings, meant = defaultdict[str, Places](dict), {}
    for text, place in texts.items():
        name = tidy(text if (meaning := table.meaning(text)) is None else meaning)
        meant[text] = "" if folded(name) in words.NOBODY and folded(name) not in given else name
        if meant[text]:
            spellings[folded(name)].setdefault(name, place)
            if given and folded(name) not in given:
                raise _unknown(table, name, *place)
    varied = [" and ".join(map(quoted, [*own][:3])) for own in spellings.values() if len(own) > 1]
    if varied and not given:
        table.sheet.note(f"Read as the same name: {listing(varied, 3)}.")
    names = Places()
    for own in spellings.values():
        names[max(own, key=lambda s: s[0].isupper() and not s.isupper())] = next(iter(own.values()))
    return names, meant


def _unknown(table: Table, name: str, column: Column, cell: str) -> Exception:
    names = list(map(tidy, table.options.candidates))
    cause = f"{quoted(name)} is not among the candidates; add it, or set meanings to {shown(name)}"
    cause += f"=NAME, or to {shown(name)}= to leave it out{did_you_mean(name, names)}"
    alike = [other for other in names if _could_be_one(other, name)][:3]
    alike = alike or get_close_matches(name[:100], names, 1)
    ideas: list[Idea] = [{"meanings": {name: other}} for other in (*alike, "")]
    ideas.append({"skip": table.rows_with(column, {cell})})
    return table.error(cause, column, cell, *ideas, candidates=[(*names, name)])


def check_names(table: Table, names: Places) -> None:
    """Stops at a name that may be no name, or several, or another's, unless it has a meaning."""
    keys, outlines = set(map(folded, names)), dict[tuple[str, ...], str]()
    pieces = [_JOINS.split(key) for key in keys]
    shared = {piece for piece, uses in Counter(chain(*pieces)).items() if piece and uses > 1}
    shared = shared if len(set(map(len, pieces))) > 1 else set()  # tickets all have two names
    signs = ("0", "?") if 2 * sum(name[0].isalpha() for name in names) >= len(names) else ()
    for name, (column, cell) in names.items():
        key, other = folded(name), outlines.setdefault(_outline(name), name)
        if table.meaning(name) is not None:
            continue
        if key in words.ABSTENTIONS or key in words.VOID or key in signs:
            cause = f"{quoted(name)} could be a blank ballot or a candidate; "
            cause += f"set meanings to {name}= for a blank ballot, or set candidates"
            void = [{"skip": table.rows_with(column, {cell})}] if key in words.VOID else []
            ways = [{name: ""}] if void else [{name: ""}, {name: name}]
            raise table.error(cause, column, cell, *void, meanings=ways)
        if other != name:
            raise _misspelt(table, names, name, other)
        joined, spaced = _JOINS.split(key), key.split(" ")
        if (joined[1:] and shared.issuperset(joined)) or (spaced[1:] and keys.issuperset(spaced)):
            gap = _JOINS if _JOINS.search(name) else re.compile("[ |]")
            single = tuple(dict.fromkeys(filter(None, gap.split("|".join(names)))))
            cause = f"{quoted(name)} could be one name or several; set candidates to all the names"
            raise table.error(cause, column, cell, candidates=[single], meanings=[{name: name}])


def check_pairs(table: Table, names: Places, ballots: Callable[[], list[set[str]]]) -> None:
    """Stops at a rare name that is nearly another, unless one voter chose them together."""
    near = defaultdict(list)
    for name in (name for name in names if table.meaning(name) is None):
        for form in (*_slips(name), *zip(dict.fromkeys(_words(name[:60])))):
            near[form].append(name)
    pairs = dict.fromkeys(pair for own in near.values() for pair in combinations(own[:10], 2))
    for pair in islice((pair for pair in pairs if _could_be_one(*pair)), _MOST_PAIRS):
        keys = map(folded, pair)
        one, two = ({at for at, ballot in enumerate(ballots()) if key in ballot} for key in keys)
        if one.isdisjoint(two):
            if min(len(one), len(two)) <= max(2, len(ballots()) // 20):
                raise _misspelt(table, names, *(pair if len(one) < len(two) else pair[::-1]))
            both = " and ".join(map(quoted, pair))
            table.sheet.doubt(f"Read {both} as two candidates. Set meanings if they are one.")


def _misspelt(table: Table, names: Places, name: str, other: str) -> Exception:
    row = table.rows[names[other][0].cells.index(names[other][1])].number
    cause = f"{quoted(name)} may be another spelling of {quoted(other)} in row {row}; set meanings "
    cause += f"to {shown(name)}={shown(other)} if so, or else set candidates to all the names"
    return table.error(cause, *names[name], meanings=[{name: other}, {name: name}, {other: name}])


def _words(name: str) -> list[str]:
    return [word for word in re.split(r"[\s.,'\u2019_-]+", unaccented(name)) if word] or [name]


def _outline(name: str) -> tuple[str, ...]:
    """What is left of a name without accents, punctuation and the order of its words."""
    return tuple(_words(name) if any(map(str.isdigit, name)) else sorted(_words(name)))


def _slips(name: str) -> list[str]:
    """Two names share one if they differ by a slip of the pen."""
    plain = "".join(_words(name[:60]))
    return list(dict.fromkeys(plain[:at] + plain[at + 1 :] for at in range(len(plain) + 1)))


def _could_be_one(name: str, other: str) -> bool:
    """Numbers and single letters tell options apart, as in Plan A and Plan B."""
    few, many = sorted(
        (_words(name[:200]), _words(other[:200])), key=lambda parts: len("".join(parts))
    )
    if any(map(str.isdigit, name + other)) or len(few[-1]) == len(many[-1]) == 1:
        return "".join(few) == "".join(many) and not name[-1].isdigit()
    is_short = {*many, *(word[0] for word in many)}.issuperset(few)
    return is_short or (len("".join(many)) > 4 and not set(_slips(name)).isdisjoint(_slips(other)))
