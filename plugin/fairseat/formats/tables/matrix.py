"""Reads a column a candidate, with a mark in each cell."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from fairseat.formats.files.source import counted, shown
from fairseat.formats.tables.headings import bracketed
from fairseat.formats.tables.marks import CROSSES, TICKS, Mark, spelling
from fairseat.formats.tables.names import Approvals, Roll
from fairseat.formats.tables.questions import Question
from fairseat.formats.tables.sheet import NO_VALUE, folded, letters_of
from fairseat.formats.tables.table import Column, Table
from fairseat_api.model.errors import InputError, quoted


def read_matrix(table: Table, question: Question) -> Approvals:
    columns = question.columns
    names = _names(table, columns)
    _check_marks(table, columns, names)
    _check_complete(table, columns)
    marks = [approves(column, name) for column, name in zip(columns, names, strict=True)]
    rows, candidates = np.nonzero(np.column_stack(marks))
    if table.options.candidates:
        roll = Roll(table)
        places = [
            roll.place(name, table.header.row.number, column)
            for column, name in zip(columns, names, strict=True)
        ]
        return Approvals(roll.names, rows, np.array(places)[candidates])
    return Approvals(names, rows, candidates)


def read_verdicts(table: Table, column: Column) -> NDArray[np.bool_]:
    _check_marks(table, [column], [""])
    return approves(column, "")


def approves(column: Column, name: str) -> NDArray[np.bool_]:
    yes = {text for text in column.values if _mark(column, name, text) is Mark.YES}
    return np.fromiter(map(yes.__contains__, column.cells), np.bool_, len(column.cells))


def _mark(column: Column, name: str, text: str) -> Mark | None:
    return column.meanings.mark(text) or (Mark.YES if folded(text) == folded(name) else None)


def _names(table: Table, columns: list[Column]) -> list[str]:
    names = [column.heading for column in columns]
    parts = [part for name in names if (part := bracketed(name)) and part[1]]
    questions = {question for question, _ in parts}
    if len(parts) == len(names) and len(questions) == 1 and (table.tool or any(questions)):
        names = [name for _, name in parts]
    seen: dict[str, Column] = {}
    row = table.header.row.number
    for column, name in zip(columns, names, strict=True):
        if not name:
            cause = "the column has marks and no heading; add one, or set columns to leave it out"
            raise table.sheet.error(cause, row, column.label, "columns")
        first = seen.setdefault(folded(name), column)
        if first is not column and not table.options.columns:
            raise table.sheet.error(
                f"columns {letters_of(first.index)} and {letters_of(column.index)} are both headed "
                f"{quoted(name)}; set columns to the letters of those that count, as in "
                f"{letters_of(columns[0].index)}:{letters_of(columns[-1].index)}",
                row,
                option="columns",
            )
    return names


def _check_marks(table: Table, columns: list[Column], names: list[str]) -> None:
    """Refuse the first cell, by row, that is neither yes nor no."""
    crosses = _doubtful_crosses(table, columns)
    faults = []
    for column, name in zip(columns, names, strict=True):
        for text in column.values:
            if _mark(column, name, text) in (None, Mark.DOUBT) or text in crosses:
                faults.append((column.cells.index(text), column.index, text, column))
                break
    if faults:
        *_, text, column = min(faults)
        raise _unclear(table, column, text, is_cross=text in crosses)


def _doubtful_crosses(table: Table, columns: list[Column]) -> set[str]:
    """A cross is a vote on paper and a refusal beside a tick, and x may be either."""
    texts = {text for column in columns for text in column.values}
    used = set(map(spelling, texts))
    if "x" in used and used & TICKS and used <= TICKS | {"x"}:
        doubtful = {"x"}
    elif not any(table.meanings.mark(text) is Mark.YES for text in texts):
        doubtful = used & CROSSES
    else:
        return set()
    return {t for t in texts if spelling(t) in doubtful and table.meanings.of(t) is None}


def _unclear(table: Table, column: Column, text: str, *, is_cross: bool) -> InputError:
    fault = "could be yes or no" if is_cross else "is neither yes nor no"
    word = shown(text, 20)
    cause = f"{quoted(text)} {fault}; set meanings to {word}=yes or {word}=no"
    if not column.has_mostly_marks and text != NO_VALUE:
        cause += ", or set columns to leave the column out"
    return table.error(cause, column, text, "meanings")


def _check_complete(table: Table, columns: list[Column]) -> None:
    """Where every no is written out, a row that ends early has lost cells."""
    needed = columns[-1].index + 1
    if not table.sheet.separator:
        return
    lengths = Counter(len(row.cells) for row in table.rows if len(row.cells) < needed)
    if not lengths:
        return
    missing = sum(rows * min(needed - length, len(columns)) for length, rows in lengths.items())
    empty = sum(len(column.cells) - column.values.total() for column in columns)
    says_no = any(table.meanings.mark(t) is Mark.NO for column in columns for t in column.values)
    cut = (row for row in table.rows if columns[0].index < len(row.cells) < needed)
    if says_no and empty <= missing and (row := next(cut, None)):
        cause = f"the header has {counted(needed, 'column')} and the row has {len(row.cells)}"
        raise table.sheet.error(cause, row.number)
