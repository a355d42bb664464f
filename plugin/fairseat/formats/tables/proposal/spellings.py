"""Tells which candidate a name in a cell stands for."""

import re
from collections import defaultdict
from difflib import get_close_matches
from itertools import combinations, islice

from fairseat.formats.files.source import listing, shown
from fairseat.formats.tables.known import words
from fairseat.formats.tables.proposal.table import Column, Table
from fairseat.formats.tables.sheet import Idea, folded, tidy, unaccented
from fairseat_api.model.errors import InputError, did_you_mean, quoted

_JOINS = re.compile(r" ?[,/+&|] ?| and ")
_MOST_PAIRS = 50


class Roll:
    """The candidates: those that the caller gives, or else those that cells name, as they come."""

    def __init__(self, table: Table) -> None:
        self._table, self._closed = table, bool(table.options.candidates)
        self.names = list(map(tidy, table.options.candidates))
        self.others: dict[str, str] = {}
        """The texts that stand for another name, or for nobody."""
        self._places = {folded(name): place for place, name in enumerate(self.names)}
        self._seen: dict[str, int | None] = {}
        self._spellings: dict[int, dict[str, None]] = defaultdict(dict)
        self._outlines: dict[tuple[str, ...], int] = {}
        self._first: list[tuple[Column, str]] = []
        self._alike: list[tuple[int, int]] = []

    def find(self, text: str, column: Column, cell: str) -> int | None:
        """The place of the candidate that `text` names, if it names one."""
        if text not in self._seen:
            meaning = self._table.meanings.of(text)
            name = tidy(text if meaning is None else meaning)
            name = "" if folded(name) in words.NOBODY and folded(name) not in self._places else name
            if folded(name) != folded(text):
                self.others[tidy(text)] = name
            if name and folded(name) not in self._places:
                self._first.append((column, cell))
                self._add(name, vouched=meaning is not None and folded(text) == folded(name))
            place = self._seen[text] = self._places.get(folded(name))
            if place is not None:
                self._spellings[place][name] = None
        return self._seen[text]

    def _add(self, name: str, *, vouched: bool) -> None:
        key, place, where, error = folded(name), len(self.names), self._first[-1], self._table.error
        if self._closed:
            cause = f"{quoted(name)} is not among the candidates; add it, or set meanings to "
            cause += f"{shown(name)}=NAME, or to {shown(name)}= to leave it out"
            alike = [other for other in self.names if _could_be_one(other, name)][:3]
            alike = alike or get_close_matches(name[:100], self.names, 1)
            ideas: list[Idea] = [{"meanings": {name: other}} for other in (*alike, "")]
            ideas += [{"skip": self._table.rows_with(where[0], [where[1]])}]
            cause += did_you_mean(name, self.names)
            raise error(cause, *where, *ideas, candidates=[(*self.names, name)])
        is_sign = key in ("0", "?") and any(known[0].isalpha() for known in self.names[:1])
        if (is_sign or key in words.ABSTENTIONS or key in words.VOID) and not vouched:
            cause = f"{quoted(name)} could be a blank ballot or a candidate; "
            cause += f"set meanings to {name}= for a blank ballot, or set candidates"
            if key in words.VOID:
                void = {"skip": self._table.rows_with(where[0], [where[1]])}
                raise error(cause, *where, void, meanings=[{name: ""}])
            raise error(cause, *where, meanings=[{name: ""}, {name: name}])
        self._places[key] = place
        self.names.append(name)
        if (other := self._outlines.setdefault(_outline(name), place)) != place and not vouched:
            raise self._misspelt(place, other)

    def settle(self) -> bool:
        """Spell each name in the first way that has capitals, and say whether any are alike."""
        if self._closed:
            return False
        self._refuse_joined()
        varied = []
        for place, spellings in self._spellings.items():
            self.names[place] = max(spellings, key=lambda s: s[0].isupper() and not s.isupper())
            if len(spellings) > 1:
                varied.append(" and ".join(map(quoted, list(spellings)[:3])))
        if varied:
            self._table.sheet.note(f"Read as the same name: {listing(varied, 3)}.")
        near: dict[object, list[int]] = defaultdict(list)
        for place, name in enumerate(self.names):
            for form in _near_forms(name) if self._table.meanings.of(name) is None else ():
                near[form].append(place)
        pairs = (pair for places in near.values() for pair in combinations(places[:10], 2))
        pairs = (pair for pair in pairs if _could_be_one(*(self.names[at] for at in pair)))
        self._alike = list(dict.fromkeys(islice(pairs, _MOST_PAIRS)))
        return bool(self._alike)

    def refuse_alike(self, ballots: list[set[int]]) -> None:
        """Two names that one voter chose together are two candidates."""
        for pair in self._alike:
            if not any(ballot.issuperset(pair) for ballot in ballots):
                (rare, slip), (_, name) = sorted((sum(p in b for b in ballots), -p) for p in pair)
                if rare <= max(2, len(ballots) // 20):
                    raise self._misspelt(-slip, -name)
                both = " and ".join(quoted(self.names[place]) for place in pair)
                note = f"Read {both} as two candidates. Set meanings if they are one."
                self._table.sheet.note(note, doubted=True)

    def _misspelt(self, place: int, other: int) -> InputError:
        name, first = self.names[place], self.names[other]
        column, cell = self._first[other]
        row = self._table.rows[column.cells.index(cell)].number
        cause = f"{quoted(name)} may be another spelling of {quoted(first)} in row {row}; set "
        cause += f"meanings to {shown(name)}={shown(first)} if so, "
        cause += "or else set candidates to all the names"
        ways = {name: first}, {name: name}, {first: name}
        return self._table.error(cause, *self._first[place], meanings=ways)

    def _refuse_joined(self) -> None:
        """A name that is made of other names is a list with a separator of its own."""
        for place, name in enumerate(self.names):
            for parts in (_JOINS.split(folded(name)), folded(name).split(" ")):
                is_list = len(parts) > 1 and all(part in self._places for part in parts)
                if is_list and self._table.meanings.of(name) is None:
                    gap = _JOINS if _JOINS.search(name) else re.compile("[ |]")
                    single = tuple(dict.fromkeys(filter(None, gap.split("|".join(self.names)))))
                    cause = f"{quoted(name)} could be one name or several; set candidates to all"
                    ways: Idea = {"candidates": [single], "meanings": [{name: name}]}
                    raise self._table.error(f"{cause} the names", *self._first[place], **ways)


def _words(name: str) -> list[str]:
    return [word for word in re.split(r"[\s.,'\u2019_-]+", unaccented(name)) if word] or [name]


def _outline(name: str) -> tuple[str, ...]:
    """What is left of a name without accents, punctuation and the order of its words."""
    return tuple(_words(name) if any(map(str.isdigit, name)) else sorted(_words(name)))


def _near_forms(name: str) -> set[object]:
    """Two names share one if they differ by a slip of the pen, or have a word in common."""
    plain = "".join(parts := _words(name[:60]))
    return {plain, *(plain[:at] + plain[at + 1 :] for at in range(len(plain))), *zip(parts)}


def _could_be_one(name: str, other: str) -> bool:
    """Numbers and single letters tell options apart, as in Plan A and Plan B."""
    few, many = sorted((_words(name), _words(other)), key=lambda parts: len("".join(parts)))
    if any(map(str.isdigit, name + other)) or min(len(few[-1]), len(many[-1])) == 1:
        return "".join(few) == "".join(many) and not name[-1].isdigit()
    if all(any(word in (own, own[0]) for own in many) for word in few):
        return True
    slips = (_near_forms(text) - set(zip(_words(text))) for text in (name, other))
    return len("".join(many)) > 4 and bool(set.intersection(*slips))
