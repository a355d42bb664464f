"""Takes totals and remarks off the end of a table, and says so."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache

from fairseat.formats.files.source import shown
from fairseat.formats.tables.known.words import LISTING, TOTALS, Topic
from fairseat.formats.tables.proposal.cells import is_number, is_time, mark_of
from fairseat.formats.tables.proposal.table import Column, Table
from fairseat.formats.tables.sheet import NO_VALUE, Row, folded, key_of

_LAST = 6
"""A footer is among this many last rows."""
_SUMMED = (None, Topic.COUNT, Topic.TOTAL, Topic.WORD, Topic.DETAIL, Topic.FLAG)
_FIGURE = re.compile(r"[0-9]{1,20}(?:[.,][0-9]{1,20})?")


def drop_footer(table: Table) -> None:
    rows, note, end = table.rows, table.sheet.note, len(table.rows)
    least = max((n for n, row in enumerate(rows, 1) if row.number in table.kept), default=1)
    while end > max(least, len(rows) - _LAST) and _is_remark(table, rows[end - 1]):
        end -= 1
    remarks = rows[end:]
    for at in range(max(least, end - _LAST), end):
        row, label = rows[at], next(filter(_is_label, rows[at].filled()[:2]), "")
        if (label or at == end - 1) and all(map(_is_summary, rows[at + 1 : end])):
            if (slip := _totals(table, row, label, rows[:at])) is not None:
                note(f"Ignored row {row.number}, which holds totals.{slip}", doubted=bool(slip))
                end, remarks = at, rows[at + 1 :]
                break
            if label:
                read = f"Row {row.number} ({row.excerpt()}) is read as a ballot"
                note(f"{read}, since it does not hold the totals.", doubted=True)
    for row in remarks:
        ignored = f"Ignored row {row.number} below the ballots: {row.excerpt()}."
        note(ignored, doubted=not _is_summary(row))
    table.rows = rows[:end]


def _is_label(cell: str) -> bool:
    return key_of(re.split(r"[:(]", cell, maxsplit=1)[0]) in TOTALS


def _is_summary(row: Row) -> bool:
    """Whether a row could follow the totals, as one of percentages does."""
    figures = row.filled()[1:]
    numeric = all(is_number(cell.rstrip("% ")) or cell == NO_VALUE for cell in figures)
    return numeric and not all(map(mark_of, figures))


def _is_remark(table: Table, row: Row) -> bool:
    """Whether a lone first cell is prose, and not the voter of a blank ballot."""
    text, first = row.cell(0), table.rows[0].cell(0)
    is_keyed = any(table.headings.cells[1:]) and table.topic(0) not in LISTING
    if row.filled() != [text] or text == first or not is_keyed:
        return False
    if is_time(first) or is_number(first):
        return not text[0].isdigit() and not is_time(text) and " " in text
    prose = ": " in text or text.startswith(("#", "*")) or len(text.split()) > 5
    return prose and (len(row.cells) == 1 or len(text.split()) > len(first.split()) + 2)


def _totals(table: Table, row: Row, label: str, above: list[Row]) -> str | None:
    """None if the row is no row of totals, and otherwise what is wrong with them."""
    cells = {at: c for at, c in enumerate(row.cells) if c and c != NO_VALUE and not _is_label(c)}
    figures = {at: _figure(cell) for at, cell in cells.items() if _FIGURE.fullmatch(cell)}
    words = [cell for at, cell in cells.items() if at not in figures]
    is_bare = len(words) < 2 <= len(figures) and all(table.topic(i) in _SUMMED for i in figures)
    if any(map(table.mark, words)) or not (label or is_bare):
        return None
    column = cache(lambda at: Column(table, at, tuple(row.cell(at) for row in above)))
    counts = _counts(table)
    weights = ("1",) * len(above) if counts is None else column(counts).cells
    wrong = next((i for i in figures if figures[i] not in _sums(column(i), counts, weights)), None)
    if wrong is not None and not label:
        return None
    marked = [at for at in figures if at != counts and column(at).has_only_marks]
    in_words = not any(is_number(c) and mark_of(c) for r in above[:100] for c in r.cells[1:])
    if not label:  # it takes true sums that could not be a ballot
        has_no_key = not row.cell(0) and len(above) > 1 and column(0).is_full
        is_odd = any(figures[at] > 1 or (words and in_words) for at in marked)
        return "" if has_no_key or is_odd else None
    # The label may be a candidate named Total, beside a voter or a count.
    own, is_alone = column(row.cells.index(label)), len(row.filled()) == 1
    if own.index or own.topic in LISTING or len(table.headings.filled()) == 1:
        is_named = own.index and any(label in text for text in own.values)
        if is_named or words or wrong is not None or (is_alone and not own.index):
            return None
    is_ballot = wrong in marked and max(figures.values()) <= 1 and not in_words
    if is_ballot or not all(word[0].isdigit() for word in words):
        return None
    if wrong is None:
        return ""
    return f" Its {cells[wrong]} for {shown(column(wrong).heading)} is not what the ballots give."


def _figure(cell: str) -> Fraction:
    return Fraction(cell.replace(",", ".") if _FIGURE.fullmatch(cell) or cell == "-1" else 0)


def _counts(table: Table) -> int | None:
    if wanted := folded(table.options.counts or ""):
        return next((i for i, h in enumerate(table.headings.cells) if folded(h) == wanted), None)
    return next(
        (i for i in range(len(table.headings.cells)) if table.topic(i) is Topic.COUNT), None
    )


def _sums(column: Column, counts: int | None, weights: tuple[str, ...]) -> list[Fraction | int]:
    """The totals that a spreadsheet might give for a column."""
    summed = sum(_figure(text) * rows for text, rows in column.values.items())
    if column.index == counts or not column.has_only_marks:
        return [summed, column.values.total(), len(column.cells)]
    ticks = Counter(w for c, w in zip(column.cells, weights, strict=True) if c in column.approving)
    return [summed, ticks.total(), sum(_figure(weight) * rows for weight, rows in ticks.items())]
