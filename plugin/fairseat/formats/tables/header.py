"""Finds a sheet's header, below any title, and joins it if it has two rows."""

from collections.abc import Collection
from typing import NamedTuple

from fairseat.formats.files.source import counted
from fairseat.formats.tables.headings import LISTING, bracketed, is_question, role_of
from fairseat.formats.tables.marks import is_address, is_number, is_time, mark_of
from fairseat.formats.tables.sheet import NO_VALUE, Row, Sheet, folded, letters_of, tidy

_TOP = 30
"""The header is among this many first rows."""
_SAMPLE = 100


class Header(NamedTuple):
    row: Row
    headings: list[str]
    body: list[Row]


def find_header(sheet: Sheet, named: Collection[str]) -> Header:
    """`named` has the folded headings that the caller's options name."""
    rows = sheet.rows
    if not rows:
        raise sheet.no_ballots("there are no rows")
    at = _Search(rows[:_SAMPLE], named).position()
    first = last = at
    if at and _spans(rows[at - 1], rows[at]):
        first -= 1
    elif at + 2 < len(rows) and _continues(rows[at], rows[at + 1], rows[at + 2]):
        last += 1
    for row in rows[first : last + 1]:
        if NO_VALUE in row.cells:
            column = letters_of(row.cells.index(NO_VALUE))
            raise sheet.error("the heading is a formula without a result", row.number, column)
    if _is_headless(rows[at]):
        cause = "this is a ballot; add a row of headings above it"
        raise sheet.error(cause, rows[at].number)
    if first:
        sheet.notes.append(
            f"Ignored {counted(first, 'row')} above the header: {rows[0].excerpt()}."
        )
    headings = _joined(rows[first], rows[last]) if first < last else rows[at].cells
    return Header(rows[last], list(map(tidy, headings)), rows[last + 1 :])


class _Search:
    def __init__(self, rows: list[Row], named: Collection[str]) -> None:
        self._rows, self._named = rows, named
        self._widest = max(len(row.filled()) for row in rows)

    def position(self) -> int:
        top = self._rows[:_TOP]
        wide = [at for at, row in enumerate(top) if self._could_head(row)]
        if not wide or self._widest == 1:
            return next((at for at, row in enumerate(top) if self._asks(row)), 0)
        best = wide[0]
        for at in wide[1:]:
            if _is_marked(top[at]) and 2 * len(top[best].filled()) >= self._widest:
                if len(top[at].filled()) > 2:  # fewer could be a fact, such as `Seats, 1`
                    break
            elif self._outranks(at, best):
                best = at
        return best

    def _could_head(self, row: Row) -> bool:
        """A lone cell is a title, unless it heads the second of two columns."""
        if len(row.filled()) > 1:
            return not _is_fact(row)
        return self._widest == 2 and not row.cell(0) and bool(row.cell(1))

    def _asks(self, row: Row) -> bool:
        return any(
            is_question(cell) or folded(cell) in self._named or role_of(cell) in LISTING
            for cell in row.filled()
        )

    def _known(self, row: Row) -> int:
        cells = row.filled()[:50]
        return sum(folded(cell) in self._named or role_of(cell) is not None for cell in cells)

    def _outranks(self, at: int, best: int) -> bool:
        row, other = self._rows[at], self._rows[best]
        longer = len(row.filled()) - len(other.filled())
        if longer < 0 or self._recurs(at):
            return False
        if self._known(row) > self._known(other):
            return longer > 0 or not self._known(other) or row.number > other.number + 1
        if self._known(row) == self._known(other) and longer > 1:
            return True
        is_response = any(is_time(cell) or is_address(cell) for cell in row.cells[:5])
        # A header may leave the column of voters without a heading.
        return longer > 0 and not self._known(other) and not is_response and bool(other.cell(0))

    def _recurs(self, at: int) -> bool:
        """Whether a cell comes again further down its column, as a heading would not."""
        row = self._rows[at]
        return any(
            cell == below and cell and not is_number(cell)
            for later in self._rows[at + 1 : at + _TOP]
            if later.cells != row.cells
            for cell, below in zip(row.cells[:50], later.cells, strict=False)
        )


def _is_fact(row: Row) -> bool:
    """Whether it is a line of a title, such as `Date, 2026-03-05`."""
    match row.filled():
        case [label, value] if not is_time(label):
            return is_time(value) or (is_number(value) and (label.endswith(":") or len(value) > 2))
    return False


def _is_marked(row: Row) -> bool:
    cells = list(filter(None, row.cells[1:200]))
    marks = sum(mark_of(cell) is not None for cell in cells)
    return marks > 0 and 2 * marks >= len(cells) and not role_of(row.cell(0))


def _is_headless(row: Row) -> bool:
    cells = list(filter(None, row.cells[1:]))
    repeated = len(set(row.filled())) < len(row.filled()) or any(len(cell) > 1 for cell in cells)
    return repeated and all(map(mark_of, cells)) and not role_of(row.cell(0))


def _spans(upper: Row, lower: Row) -> bool:
    """Whether the upper row names several questions, each merged over some columns."""
    over = [at for at, cell in enumerate(upper.cells) if cell]
    return (
        upper.number + 1 == lower.number
        and len(over) > 1
        and over[-1] - over[0] >= len(over)
        and all(lower.cell(at) or role_of(upper.cells[at]) for at in over)
    )


def _continues(upper: Row, lower: Row, below: Row) -> bool:
    """Whether the lower row has headings too, as Framadate's times are under its dates."""
    cells = lower.filled()
    if lower.cell(0) or not below.cell(0) or not cells or any(map(mark_of, cells)):
        return False
    if role_of(upper.cell(1)) in LISTING:
        return False
    return _is_marked(below) and (len(cells) > 1 or all(map(is_time, upper.filled())))


def _joined(upper: Row, lower: Row) -> list[str]:
    width = max(len(upper.cells), len(lower.cells))
    dated = not upper.cell(0) and all(any(map(str.isdigit, cell)) for cell in upper.filled())
    headings, above = [], ""
    for at in range(width):
        above, below = upper.cell(at) or above, lower.cell(at)
        if not (above and below) or role_of(below) or bracketed(below):
            headings.append(below or upper.cell(at))
        else:
            headings.append(f"{above[:200]} {below}" if dated else f"{above[:200]} [{below}]")
    return headings
