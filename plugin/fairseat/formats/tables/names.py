"""Tells which candidate a name in a cell stands for."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairseat.formats.files.source import listing, shown
from fairseat.formats.tables.marks import NOTHING, phrases
from fairseat.formats.tables.sheet import folded, tidy, unaccented
from fairseat.formats.tables.table import Column, Table
from fairseat_api.model.errors import did_you_mean, quoted

_ABSTENTIONS = phrases(
    """none, nobody, no one, none of the above, none of these, none of them, abstain, abstention,
    blank, (blank), (none), aucun, blanc, vote blanc, keine, keiner, enthaltung, ninguno"""
)
_JOINS = re.compile(r" ?[,/+&|] ?| and ")


class Approvals(NamedTuple):
    """The row at position `rows[i]` approves the candidate `candidates[i]`."""

    names: list[str]
    rows: NDArray[np.intp]
    candidates: NDArray[np.intp]


class Roll:
    """The candidates: those that the caller gives, or else those that cells name, as they come."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._closed = bool(table.options.candidates)
        self.names = list(map(tidy, table.options.candidates))
        self._places = {folded(name): place for place, name in enumerate(self.names)}
        if len(self._places) < len(self.names):
            raise table.sheet.error("candidates lists a name twice", option="candidates")
        self._spellings: dict[int, dict[str, None]] = {}
        self._alike: dict[tuple[str, ...], int] = {}
        self._first: list[tuple[int, Column]] = []

    def find(self, text: str, row: int, column: Column) -> int | None:
        """The place of the candidate that `text` names, if it names one."""
        meaning = self._table.meanings.of(text)
        name = tidy(text if meaning is None else meaning)
        key = folded(name)
        if not name or (key in NOTHING and key not in self._places):
            return None
        if key not in self._places and not self._closed:
            self._add(name, row, column, vouched=meaning is not None and folded(text) == key)
        place = self.place(name, row, column)
        self._spellings.setdefault(place, {})[name] = None
        return place

    def place(self, name: str, row: int, column: Column) -> int:
        if (place := self._places.get(folded(name))) is None:
            cause = (
                f"{quoted(name)} is not among the candidates; add it, or set meanings to "
                f"{shown(name)}=NAME, or to {shown(name)}= to leave it out"
            )
            cause += did_you_mean(name, self.names)
            raise self._table.sheet.error(cause, row, column.label, "candidates")
        return place

    def settle(self) -> None:
        """Once all names are in, spell each in the first way that has a name's capitals."""
        if self._closed:
            return
        self._refuse_joined()
        varied = []
        for place, spellings in self._spellings.items():
            self.names[place] = max(spellings, key=lambda s: s[0].isupper() and not s.isupper())
            if len(spellings) > 1:
                varied.append(" and ".join(map(quoted, list(spellings)[:3])))
        if varied:
            self._table.sheet.notes.append(f"Read as the same name: {listing(varied, 3)}.")

    def _add(self, name: str, row: int, column: Column, *, vouched: bool) -> None:
        sheet, place = self._table.sheet, len(self.names)
        if folded(name) in _ABSTENTIONS and not vouched:
            raise sheet.error(
                f"{quoted(name)} could be a blank ballot or a candidate; "
                f"set meanings to {name}= for a blank ballot, or set candidates",
                row,
                column.label,
                "meanings",
            )
        other = self._alike.setdefault(_outline(name), place)
        if other != place and not vouched:
            first = self.names[other]
            raise sheet.error(
                f"{quoted(name)} may be another spelling of {quoted(first)} in row "
                f"{self._first[other][0]}; set meanings to {shown(name)}={shown(first)} if so, "
                "or else set candidates to all the names",
                row,
                column.label,
                "meanings",
            )
        self._places[folded(name)] = place
        self.names.append(name)
        self._first.append((row, column))

    def _refuse_joined(self) -> None:
        """A name that is made of other names is a list with a separator of its own."""
        for name, (row, column) in zip(self.names, self._first, strict=True):
            for parts in (_JOINS.split(folded(name)), folded(name).split(" ")):
                if len(parts) > 1 and all(part in self._places for part in parts):
                    cause = f"{quoted(name)} could be one name or several"
                    cause += "; set candidates to all the names"
                    raise self._table.sheet.error(cause, row, column.label, "candidates")


def _outline(name: str) -> tuple[str, ...]:
    """What is left of a name without accents, punctuation and the order of its words."""
    words = [word for word in re.split(r"[\s.,'\u2019_-]+", unaccented(name)) if word] or [name]
    return tuple(words) if any(map(str.isdigit, name)) else tuple(sorted(words))
