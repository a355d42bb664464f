"""Finds a sheet's header, below any title, and joins it if it has two rows."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from fairseat.formats.files.source import counted
from fairseat.formats.options import Spans
from fairseat.formats.tables.known.exports import EXPORTS, Export
from fairseat.formats.tables.known.words import LISTING
from fairseat.formats.tables.proposal.headings import bracketed, is_question, topic_of
from fairseat.formats.tables.proposal.marks import is_address, is_number, is_time, mark_of
from fairseat.formats.tables.sheet import NO_VALUE, Row, Sheet, folded, key_of, letters_of, tidy
from fairseat_api.model.errors import InputError
from fairseat_api.model.read_options import ReadOptions

_TOP = 30
"""The header is among this many first rows."""
_SAMPLE = 100


class Header(NamedTuple):
    rows: list[Row]
    headings: list[str]
    body: list[Row]
    export: Export = Export()
    fixed: Row = Row(0, ())
    """The row with the export's own headings."""

    @property
    def number(self) -> int:
        return self.rows[-1].number if self.rows else 0


def find_header(sheet: Sheet, options: ReadOptions) -> Header:
    rows = sheet.rows
    if not rows:
        raise sheet.no_ballots("there are no rows")
    if options.header == "none":
        return Header([], list(map(letters_of, range(max(len(row.cells) for row in rows)))), rows)
    header, given = _of_export(rows), Spans([options.header or "0"])
    wanted = [row for row in rows if row.number in given]
    if options.header and not wanted:
        raise sheet.error("the header's rows are empty", option="header")
    if not header or (wanted and wanted != header.rows):
        own = wanted or _found(sheet, options)
        body = [row for row in rows if row.number > own[-1].number]
        header = Header(own, _joined(*own[-2:]), body)
    for row in header.rows:
        if NO_VALUE in row.cells:
            column = letters_of(row.cells.index(NO_VALUE))
            raise sheet.error("the heading is a formula without a result", row.number, column)
    if above := rows.index(header.rows[0]):
        note = f"Ignored {counted(above, 'row')} above the header: {rows[0].excerpt()}."
        sheet.notes.append(note)
    return header


def _of_export(rows: list[Row]) -> Header | None:
    """An export that a person has reworked may have lost rows of its header."""
    lines = ["".join(f"{key_of(cell)}," for cell in row.cells[:300]) for row in rows[:_SAMPLE]]
    for export, (at, line) in product(EXPORTS, enumerate(lines)):
        if re.search(export.signature, line) and (not at or topic_of(rows[at].cell(0))):
            if at + min(export.rows) < 0 or not _is_whole(export, rows[at : at + 2]):
                export = replace(export, rows=(0,), labels=(0,))
            end = at + max(export.rows) + 1
            end += any(re.match(export.third_row, row.filled()[-1]) for row in rows[end : end + 1])
            headings = _joined(*(rows[at + step] for step in export.labels), is_export=True)
            headings += [""] * (len(rows[at].cells) - len(headings))
            for index, cell in enumerate(rows[at].cells):
                headings[index] = headings[index] or tidy(cell)
            return Header(rows[at + min(export.rows) : end], headings, rows[end:], export, rows[at])
    return None


def _is_whole(export: Export, rows: list[Row]) -> bool:
    return max(export.rows) == 0 or (len(rows) > 1 and not any(map(is_time, rows[1].cells[:4])))


def _found(sheet: Sheet, options: ReadOptions) -> list[Row]:
    rows, names = sheet.rows, set(map(folded, options.candidates))
    named = {folded(name) for name in (*options.columns, *options.voters, options.counts or "")}
    above_marks = (at for at in range(min(len(rows), _TOP)) if _heads(names, rows[at : at + _TOP]))
    at = next(above_marks, None) if names else None
    at = _Search(rows[:_SAMPLE], named).position() if at is None else at
    if _is_headless(rows[at]):
        raise headless(sheet, rows[at].number)
    if at and _spans(rows[at - 1], rows[at]):
        return rows[at - 1 : at + 1]
    is_continued = at + 2 < len(rows) and _continues(*rows[at : at + 3])
    return rows[at : at + 1 + (is_continued and names.isdisjoint(map(folded, rows[at].cells)))]


def headless(sheet: Sheet, row: int) -> InputError:
    cause = "this is a ballot; add a row of headings above it, or set header to none"
    return sheet.error(cause, row, "", "header", {"header": "none"})


def _heads(names: set[str], rows: list[Row]) -> bool:
    """Whether the first row has the candidates, with marks under them."""
    columns = [at for at, cell in enumerate(rows[0].cells) if folded(cell) in names]
    below = [row.cell(at) for row in rows[1:] for at in columns if row.cell(at)]
    return len(columns) > 1 and 2 * sum(map(bool, map(mark_of, below))) > len(below)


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
            is_question(cell) or folded(cell) in self._named or topic_of(cell) in LISTING
            for cell in row.filled()
        )

    def _known(self, row: Row) -> int:
        cells = row.filled()[:50]
        return sum(folded(cell) in self._named or topic_of(cell) is not None for cell in cells)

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
    return marks > 0 and 2 * marks >= len(cells) and not _starts_with_heading(row)


def _starts_with_heading(row: Row) -> bool:
    """`No` heads a column of numbers, unless all beside it are marks too."""
    return bool(topic_of(row.cell(0))) and not all(map(mark_of, row.filled()))


def _is_headless(row: Row) -> bool:
    cells = list(filter(None, row.cells[1:]))
    repeated = len(set(row.filled())) < len(row.filled()) or any(len(cell) > 1 for cell in cells)
    is_heading = _starts_with_heading(row) or (len(cells) == 1 and topic_of(cells[0]) in LISTING)
    return repeated and all(map(mark_of, cells)) and not is_heading


def _spans(upper: Row, lower: Row) -> bool:
    """Whether the upper row names several questions, each merged over some columns."""
    over = [at for at, cell in enumerate(upper.cells) if cell]
    return (
        upper.number + 1 == lower.number
        and len(over) > 1
        and over[-1] - over[0] >= len(over)
        and all(lower.cell(at) or topic_of(upper.cells[at]) for at in over)
    )


def _continues(upper: Row, lower: Row, below: Row) -> bool:
    """Whether the lower row has headings too, as Framadate's times are under its dates."""
    cells = lower.filled()
    if lower.cell(0) or not below.cell(0) or not cells or any(map(mark_of, cells)):
        return False
    is_whole = len(set(upper.cells[1:]) - {""}) >= len(cells) and not _is_dated(upper)
    if is_whole or topic_of(upper.cell(1)) in LISTING:
        return False
    return _is_marked(below) and (len(cells) > 1 or all(map(is_time, upper.filled())))


def _is_dated(row: Row) -> bool:
    return not row.cell(0) and all(any(map(str.isdigit, cell)) for cell in row.filled())


def _joined(upper: Row, lower: Row | None = None, *, is_export: bool = False) -> list[str]:
    if lower is None:
        return list(map(tidy, upper.cells))
    width = max(len(upper.cells), len(lower.cells))
    dated = _is_dated(upper) and not is_export
    headings, above = [], ""
    for at in range(width):
        above, below = upper.cell(at) or above, lower.cell(at)
        if not (above and below) or (topic_of(below) and not is_export) or bracketed(below):
            headings.append(below or upper.cell(at))
        else:
            headings.append(f"{above[:200]} {below}" if dated else f"{above[:200]} [{below}]")
    return list(map(tidy, headings))
