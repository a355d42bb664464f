"""Says how cells that name candidates are split, and whom each name stands for."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from fairseat.formats.files.ballots import top_ranks_note
from fairseat.formats.tables.known import words
from fairseat.formats.tables.proposal.header import headless
from fairseat.formats.tables.proposal.headings import is_question
from fairseat.formats.tables.proposal.spellings import Roll
from fairseat.formats.tables.proposal.table import Column, Table, lettered
from fairseat.formats.tables.sheet import NO_VALUE, folded, tidy
from fairseat.formats.tables.splitting import ANY, splitter
from fairseat_api.model.errors import quoted

_BRACKETS = ("[]", "{}", "()")
_EDGE = ""


class Lists(NamedTuple):
    candidates: list[str]
    names: dict[str, str]
    separator: str


def find_lists(table: Table, columns: list[Column], voters: list[str] | None) -> Lists:
    """`voters` tells whose each row is, if a row is one approval."""
    options, first = table.options, columns[0]
    for column in columns:
        if NO_VALUE in column.values:
            raise table.error("", column, NO_VALUE)
    separator, known = _separator(table, columns, single=voters is not None or len(columns) > 1)
    split, roll = splitter(separator, [*known, *options.meanings, *words.NOBODY]), Roll(table)
    choices: dict[str, list[int]] = {"": []}
    for column in columns:
        for text in (text for text in column.values if text not in choices):
            places = (roll.find(name, column, text) for name in split(text))
            choices[text] = [place for place in dict.fromkeys(places) if place is not None]
    ballots: dict[object, set[int]] = defaultdict(set)
    for column in columns if roll.settle() else ():
        for voter, text in zip(voters or range(len(table.rows)), column.cells, strict=True):
            ballots[voter].update(choices[text])
    roll.refuse_alike(list(ballots.values()))
    _check_headed(table, first, roll.names)
    orders = {tuple(choices[text]) for text in first.values}
    if options.top_ranks:
        table.sheet.notes.append(top_ranks_note(options.top_ranks))
    elif len(orders) > 1 and all(len(order) == len(roll.names) for order in orders):
        # Microsoft Forms exports a ranking as it does a list of choices.
        cause = "every ballot lists all the candidates, as a ranking does; set top_ranks"
        ideas = ({"top_ranks": ranks} for ranks in range(1, len(roll.names)))
        raise table.error(cause, first, next(iter(first.values)), "top_ranks", *ideas)
    if table.export.is_numbered and not options.candidates:
        return Lists(_in_order(table, columns, roll.names), roll.others, separator)
    if not options.candidates:
        table.sheet.notes.append(
            "The candidates are the names on the ballots, as they first appear. "
            "Set candidates to order them, or to add any that nobody chose."
        )
    return Lists(roll.names, roll.others, separator)


def _in_order(table: Table, columns: list[Column], names: list[str]) -> list[str]:
    """Snapshot exports a vote that spreads weights under the same headings as one of approvals."""
    for row in table.rows if len(columns) > 1 else ():
        cells = [row.cell(column.index) for column in columns]
        chosen = set(cells) & {str(number) for number in range(1, len(cells) + 1)}
        if any(cells[len(chosen) :]):
            raise table.sheet.error("the cells are shares, and not choices", row.number)
    return sorted(names, key=lambda name: (len(name), name))


def _separator(table: Table, columns: list[Column], *, single: bool) -> tuple[str, list[str]]:
    """The separator, and the names that may hold it."""
    options, column = table.options, columns[0]
    texts, names = [text for column in columns for text in column.values], list(options.candidates)
    if options.separator:
        return options.separator, names
    if _are_literals(texts):
        return "bracketed", names
    if names:
        known = {"", *map(folded, [*names, *options.meanings, *words.NOBODY])}
        spaced = splitter(ANY + " ", known)
        is_spaced = all(folded(name) in known for text in texts for name in spaced(text))
        return ANY + " " * (
            is_spaced and any(" " in t and folded(t) not in known for t in texts)
        ), names
    if table.export.separator == "space" and (text := next((t for t in texts if " " in t), "")):
        cause = f"{quoted(text)} could be one name or several; set candidates to all the names"
        ideas = {"candidates": _joined(column, " ", strictly=True)}, {"separator": ";"}
        raise table.error(cause, column, text, "candidates", *ideas)
    if single or table.export.separator:
        return ";", []
    # A name seldom holds one of these, so one that is present is the separator.
    if found := next((mark for mark in ";|\n" if any(mark in text for text in texts)), None):
        return found.replace("\n", "line"), []
    if any(re.search(r'(^|, ?)"[^",]*+,[^"]*+"(,|$)', text) for text in texts):
        return "quoted", []
    names = [name for name in _joined(column, ",") if "," in name]
    # Where lists are joined by a bare comma, one with a space after it is part of a name.
    if names and not any(re.search(r",[^ ]", text) for text in texts):
        text = next((text for text in texts if names[0] in text), texts[0])
        cause = f"{quoted(names[0])} could be one name or two; set candidates to all the names"
        ideas = {"candidates": _joined(column, ",")}, {"separator": ","}
        raise table.error(cause, column, text, "candidates", *ideas)
    return ",", names


def _are_literals(texts: list[str]) -> bool:
    """Whether a program wrote its lists out, as `['Ann', 'Bo']` or `{1, 2}`."""
    wrapped = all(text[0] + text[-1] in _BRACKETS for text in texts)
    lists = (text[1:-1] for text in texts)
    return wrapped and any(
        not t or t[0] in "'\"" or re.fullmatch("[0-9 ]+,[0-9, ]+", t) for t in lists
    )


def _joined(column: Column, separator: str, *, strictly: bool = False) -> tuple[str, ...]:
    """The names, if pieces that never come without each other are taken as one."""
    after: dict[str, set[str]] = defaultdict(set)
    before: dict[str, set[str]] = defaultdict(set)
    pairs = {p for text in column.values for p in pairwise([_EDGE, *text.split(separator), _EDGE])}
    for left, right in pairs:
        after[folded(left)].add(folded(right))
        before[folded(right)].add(folded(left))
    heads, tails = _bound(after, before), _bound(before, after)
    if not (heads or tails or strictly):
        return ()
    names: list[list[str]] = []
    for text in column.values:
        for left, right in pairwise([_EDGE, *text.split(separator)]):
            bound = folded(left) in heads, folded(right) in tails
            is_inside = all(bound) if strictly else any(bound) and right.startswith(" ")
            if is_inside and folded(left) and folded(right):
                names[-1].append(right)
            else:
                names.append([right])
    found = (tidy(separator.join(pieces)) for pieces in names)
    return tuple({folded(name): name for name in found if name}.values())


def _bound(beside: dict[str, set[str]], back: dict[str, set[str]]) -> set[str]:
    """The pieces that always have a neighbour on one side, which has no other on that side."""
    return {
        piece
        for piece, neighbours in beside.items()
        if _EDGE not in neighbours and all(len(back[other]) == 1 for other in neighbours)
    }


def _check_headed(table: Table, column: Column, names: list[str]) -> None:
    """Without a header, the first ballot is lost. Under a title, a heading passes for a name."""
    row = table.header.number
    if not names:
        raise table.sheet.no_ballots("no ballot names a candidate", row)
    if column.topic or is_question(column.heading) or table.options.columns or table.options.header:
        return
    first = folded(column.heading.replace(";", ",").partition(",")[0])
    if first in map(folded, names):
        raise headless(table.sheet, row)
    if len(table.columns) == 1:
        cause = "this could be a heading, a title or a ballot; set columns to the heading"
        error = table.sheet.no_ballots(cause, row, "columns")
        error.ideas = {"columns": lettered([column])}, {"header": "none"}
        raise error
