"""Reads cells that name candidates: a voter's whole list, or one approval."""

from array import array

import numpy as np

from fairseat.formats.files.ballots import top_ranks_note
from fairseat.formats.tables.headings import is_question
from fairseat.formats.tables.matrix import read_verdicts
from fairseat.formats.tables.names import Approvals, Roll
from fairseat.formats.tables.questions import Question
from fairseat.formats.tables.sheet import NO_VALUE, folded
from fairseat.formats.tables.splitting import splitter
from fairseat.formats.tables.table import Column, Table

Choices = dict[str, list[int]]
"""The candidates that each distinct cell of a column names."""


def read_lists(table: Table, question: Question, *, single: bool) -> Approvals:
    """`single` says that a cell is expected to hold one name."""
    roll, columns = Roll(table), question.columns
    choices = [_choices(table, c, roll, single=single or len(columns) > 1) for c in columns]
    roll.settle()
    _check_headed(table, columns[0], roll.names)
    ranks = table.options.top_ranks
    if ranks:
        table.sheet.notes.append(top_ranks_note(ranks))
    else:
        _refuse_rankings(table, columns[0], choices[0], len(roll.names))
    sizes, approved = array("q"), array("q")
    found = (map(named.__getitem__, c.cells) for named, c in zip(choices, columns, strict=True))
    for cells in zip(*found, strict=True):
        ballot = [candidate for cell in cells for candidate in cell][:ranks]
        sizes.append(len(ballot))
        approved.extend(ballot)
    rows, candidates = np.repeat(np.arange(len(sizes)), sizes), np.asarray(approved)
    if question.verdicts:
        kept = read_verdicts(table, question.verdicts)[rows]
        rows, candidates = rows[kept], candidates[kept]
    if not table.options.candidates:
        table.sheet.notes.append(
            "The candidates are the names on the ballots, as they first appear. "
            "Set candidates to order them, or to add any that nobody chose."
        )
    return Approvals(roll.names, rows, candidates)


def _choices(table: Table, column: Column, roll: Roll, *, single: bool) -> Choices:
    if NO_VALUE in column.values:
        raise table.error("", column, NO_VALUE)
    split = splitter(table, column, single=single)
    choices: Choices = {"": []}
    places: dict[str, int | None] = {}
    for row, text in zip(table.rows, column.cells, strict=True):
        if text not in choices:
            names = split(text)
            for name in names:
                if name not in places:
                    places[name] = roll.find(name, row.number, column)
            named = dict.fromkeys(map(places.__getitem__, names))
            choices[text] = [place for place in named if place is not None]
    return choices


def _check_headed(table: Table, column: Column, names: list[str]) -> None:
    """Without a header, the first ballot is lost. Under a title, a heading passes for a name."""
    row = table.header.row.number
    if not names:
        raise table.sheet.no_ballots("no ballot names a candidate", row)
    if column.role or is_question(column.heading) or table.options.columns:
        return
    first = folded(column.heading.replace(";", ",").partition(",")[0])
    if first in map(folded, names):
        raise table.sheet.error("this is a ballot; add a row of headings above it", row)
    if len(table.columns) == 1:
        cause = "this could be a heading, a title or a ballot; set columns to the heading"
        raise table.sheet.no_ballots(cause, row, "columns")


def _refuse_rankings(table: Table, column: Column, choices: Choices, everyone: int) -> None:
    """Microsoft Forms exports a ranking as it does a list of choices."""
    orders = {tuple(choices[text]) for text in column.values}
    if len(orders) > 1 and all(len(order) == everyone for order in orders):
        cause = "every ballot lists all the candidates, as a ranking does; set top_ranks"
        raise table.error(cause, column, next(iter(column.values)), "top_ranks")
