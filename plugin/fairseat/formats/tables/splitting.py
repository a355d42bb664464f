"""Splits the cells that list choices, where a comma may also be part of a name."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

from fairseat.formats.tables.sheet import folded
from fairseat.formats.tables.table import Column, Table
from fairseat_api.model.errors import quoted

Splitter = Callable[[str], list[str]]

_SEPARATORS = ";|\n"
"""Those that a name seldom holds, so that one of them, if present, is the separator."""
_GAP = re.compile(r"([;|\n,/+&])")
_QUOTED = re.compile(r"""\s*+(?:"((?:[^"]|"")*+)"|'([^']*+)'|([^,]*+))\s*+(?:,|$)""")
_BRACKETS = ("[]", "{}", "()")
_MOST_PIECES = 41
_EDGE = ""


def splitter(table: Table, column: Column, *, single: bool) -> Splitter:
    """`single` says that a cell is expected to hold one name."""
    texts = list(column.values)
    if table.options.candidates:
        return _Known([*table.options.candidates, *table.options.meanings]).split
    if _are_literals(texts):
        return lambda text: _unquoted(text[1:-1])
    if single:
        return lambda text: text.split(";")
    for separator in _SEPARATORS:
        if any(separator in text for text in texts):
            return re.compile(re.escape(separator)).split
    if any(re.search(r'(^|, ?)"[^",]*+,[^"]*+"(,|$)', text) for text in texts):
        return _unquoted
    return _Commas(table, column).split


def _are_literals(texts: list[str]) -> bool:
    """Whether a program wrote its lists out, as `['Ann', 'Bo']` or `{1, 2}`."""
    wrapped = all(text[0] + text[-1] in _BRACKETS for text in texts)
    lists = (text[1:-1] for text in texts)
    return wrapped and any(
        not t or t[0] in "'\"" or re.fullmatch("[0-9 ]+,[0-9, ]+", t) for t in lists
    )


def _unquoted(text: str) -> list[str]:
    return [
        double.replace('""', '"') or single or bare
        for double, single, bare in _QUOTED.findall(text)
    ]


class _Known:
    """Takes the longest known name at each point."""

    def __init__(self, names: list[str]) -> None:
        self._names = {self._key(_GAP.split(name)): name for name in names}
        self._longest = min(max(map(len, self._names)), _MOST_PIECES)

    @staticmethod
    def _key(pieces: list[str]) -> tuple[str, ...]:
        return tuple(folded(piece).strip("\"'") for piece in pieces)

    def split(self, text: str) -> list[str]:
        pieces = _GAP.split(text)  # names at the even positions, and gaps between them
        key, found, at = self._key(pieces), [], 0
        while at < len(pieces):
            sizes = range(min(self._longest, len(pieces) - at), 0, -2)
            size = next((size for size in sizes if key[at : at + size] in self._names), 1)
            found.append(self._names.get(key[at : at + size], pieces[at]))
            at += size + 1
        return found


class _Commas:
    """Splits at commas, unless the pieces around one never come without each other."""

    def __init__(self, table: Table, column: Column) -> None:
        after: dict[str, set[str]] = defaultdict(set)
        before: dict[str, set[str]] = defaultdict(set)
        for text in column.values:
            for left, right in pairwise([_EDGE, *map(folded, text.split(",")), _EDGE]):
                after[left].add(right)
                before[right].add(left)
        heads, tails = _bound(after, before), _bound(before, after)
        # Where lists are joined by a bare comma, one with a space after it is part of a name.
        has_bare = any(re.search(r",[^ ]", text) for text in column.values)
        self._inside: set[tuple[str, str]] = set()
        for text in column.values:
            for left, right in pairwise(text.split(",")):
                pair = folded(left), folded(right)
                if right.startswith(" ") and all(pair) and (pair[0] in heads or pair[1] in tails):
                    if not has_bare:
                        name = quoted(f"{left.strip()},{right}")
                        cause = f"{name} could be one name or two; set candidates to all the names"
                        raise table.error(cause, column, text, "candidates")
                    self._inside.add(pair)

    def split(self, text: str) -> list[str]:
        pieces = text.split(",")
        if not self._inside:
            return pieces
        names = [pieces[:1]]
        for left, right in pairwise(pieces):
            if (folded(left), folded(right)) in self._inside:
                names[-1].append(right)
            else:
                names.append([right])
        return list(map(",".join, names))


def _bound(beside: dict[str, set[str]], back: dict[str, set[str]]) -> set[str]:
    """The pieces that always have a neighbour on one side, which has no other on that side."""
    return {
        piece
        for piece, neighbours in beside.items()
        if _EDGE not in neighbours and all(len(back[other]) == 1 for other in neighbours)
    }
