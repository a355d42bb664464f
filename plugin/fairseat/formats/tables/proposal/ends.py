"""Takes totals and remarks off a table's end, and stops at an end that is unlike the rest."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import compress, pairwise, takewhile
from math import inf

from fairseat.formats.files.source import shown
from fairseat.formats.tables.known.words import ANONYMOUS, LISTING, RESULTS, TOTALS, Topic
from fairseat.formats.tables.proposal.cells import Mark, is_number, is_time, mark_of, style_of
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, are_coded, numbered
from fairseat.formats.tables.sheet import NO_VALUE, Row, folded, key_of, rows_named

_FOOTER, _ODD = 8, 3
"""The most rows of a footer, and the most odd rows that are not just another teller's."""
_NUMBERED = (Topic.SERIAL, Topic.PERSON, Topic.COUNT)
_FIGURE = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?")


def drop_footer(table: Table) -> None:
    rows = table.rows
    least = max((n for n, row in enumerate(rows, 1) if row.number in table.kept), default=1)
    for at in range(max(least, len(rows) - _FOOTER), len(rows)):
        rest = [row for row in rows[at + 1 :] if not _is_remark(table, row)]
        is_last = not rest or (_label(rows[at]) and all(map(_is_summary, rest)))
        is_totals = bool(is_last) and _holds_totals(table, rows[at], rows[:at])
        if is_totals or (not rest and _is_remark(table, rows[at])):
            for row in rows[at + is_totals :]:
                note = f"Ignored row {row.number} below the ballots: {row.excerpt()}."
                table.sheet.note(note, doubted=not row.filled()[-1].endswith("%"))
            table.rows = rows[:at]
            return


def _label(row: Row) -> str:
    labels = (cell for cell in row.filled()[:2] if key_of(re.split("[:(]", cell)[0]) in TOTALS)
    return next(labels, "")


def _is_summary(row: Row) -> bool:
    """Whether a row could follow the totals, as one of percentages does."""
    figures = row.filled()[1:]
    numeric = all(is_number(cell.rstrip("% ")) or cell == NO_VALUE for cell in figures)
    return numeric and not all(map(mark_of, figures))


def _is_remark(table: Table, row: Row) -> bool:
    """Whether a lone first cell is prose, and not the voter of a blank ballot."""
    text, first = row.cell(0), table.rows[0].cell(0)
    if row.filled() != [text] or table.topic(0) in LISTING or not any(table.headings.cells[1:]):
        return False
    if is_time(first) or is_number(first):
        return bool(_label(row)) or (" " in text and not (text[0].isdigit() or is_time(text)))
    is_prose = ": " in text or text.startswith(("#", "*")) or _words(text) > 5
    is_prose &= len(row.cells) == 1 or _words(text) > _words(first) + 2
    return text != first and (is_prose or bool(_label(row)))


def _holds_totals(table: Table, row: Row, above: list[Row]) -> bool:
    """It takes two of these: a label, true sums, and a cell that no ballot would have."""
    column = cache(lambda at: Column(table, at, tuple(other.cell(at) for other in above)))
    figures = {at: _figure(cell) for at, cell in enumerate(row.cells) if _FIGURE.fullmatch(cell)}
    words = [c for c in row.filled() if c != NO_VALUE and not c.lstrip("-")[:1].isdigit()]
    if (label := _label(row)) and label.casefold() in column(row.cells.index(label)).parts:
        label = ""  # but a candidate's name
    weights = [column(at).cells for at in range(len(table.headings.cells)) if _weighs(table, at)]
    wrong = next((at for at in figures if figures[at] not in _sums(column(at), weights)), None)
    is_true, is_odd = wrong is None and len(row.filled()) > 1, False
    if label or is_true:
        is_odd = not row.cell(0) and len(above) > 1 and len(figures) > 1 and column(0).is_full
        is_odd |= any(_is_foreign(figure, column(at)) for at, figure in figures.items())
    if bool(label) + is_true + is_odd < 2 or words[1:] or any(map(table.mark, words)):
        if label and row.filled() != [label]:
            read = f"Row {row.number} ({row.excerpt()}) is read as a ballot"
            table.sheet.doubt(f"{read}, since it does not hold the totals.")
        return False
    note = f"Ignored row {row.number}, which holds totals."
    if wrong is not None:
        stated = f"{row.cells[wrong]} for {shown(column(wrong).heading)}"
        note += f" Its {stated} is not what the ballots give."
    table.sheet.note(note, doubted=wrong is not None or not (label or len(figures) > 1))
    return True


def _weighs(table: Table, at: int) -> bool:
    is_given = folded(table.headings.cells[at]) == folded(table.options.counts or "none")
    return is_given or table.topic(at) is Topic.COUNT


def _figure(cell: str) -> Fraction:
    return Fraction(cell.replace(",", ".") if _FIGURE.fullmatch(cell) else 0)


def _sums(column: Column, weights: list[tuple[str, ...]]) -> list[Fraction | int]:
    """The totals that a spreadsheet might give for a column."""
    summed = sum(_figure(text) * rows for text, rows in column.values.items())
    if not column.has_only_marks:
        return [summed, column.values.total(), len(column.cells), column.parts.total()]
    ticks = [cell in column.approving for cell in column.cells]
    counted = (Counter(compress(own, ticks)).items() for own in weights[:3])
    return [summed, sum(ticks), *(sum(_figure(w) * rows for w, rows in own) for own in counted)]


def _is_foreign(figure: Fraction, column: Column) -> bool:
    if not any(map(is_number, column.parts)):
        return bool(column.values)
    return figure > 1 and column.has_only_marks and column.topic not in _NUMBERED


def check_ends(table: Table, columns: list[Column], *, are_marks: bool) -> None:
    """A second row of headings, or a row of results or signatures, can pass for a ballot."""
    rows, tail, key = table.rows, max(ENOUGH, len(table.rows) - _ODD), table.columns[0].index
    middle, marked = rows[1:tail][-500:], [column.index for column in columns if are_marks]
    filled = [row for row in middle if any(row.cells[key + 1 :])] or middle
    styles = {style_of(row.cell(at)) for row in filled for at in marked}
    width = min(len(row.cells) for row in filled) if table.sheet.delimiter else 0
    labels = set() if table.columns[0] in columns else {row.cell(key) for row in middle}
    is_coded, longest = len(labels) > 1 and are_coded(labels), max(map(_words, {"", *labels}))
    numbers = [row.number for row in table.sheet.rows if row.number >= middle[-1].number]
    gap = next((b for a, b in pairwise(numbers) if b > a + 1), inf)

    def is_odd(row: Row) -> bool:
        own, label = {style_of(row.cell(at)) for at in marked} - {""}, row.cell(key)
        is_foreign = Mark.YES in map(mark_of, own) and all(map(mark_of, own))
        is_foreign &= own.isdisjoint(styles) and 1 < len(styles) < 3 + ("" in styles)
        is_new = labels and label not in labels and folded(label) not in ("", *ANONYMOUS)
        is_result = key_of(label.partition(" ")[0]) in RESULTS | TOTALS
        is_unlike = bool(is_new) and (is_result or (is_coded and not are_coded([label])))
        return row.number not in table.kept and (is_foreign or is_unlike)

    def is_remark(row: Row) -> bool:
        label, is_apart, is_short = row.cell(key), row.number >= gap, len(row.cells) < width
        if any(row.cells[key + 1 :]):
            return (is_apart and is_short) or (not label and row is rows[-1] and "" not in labels)
        is_bare = is_apart or is_short or bool(marked and "" not in styles)
        return (is_bare or _words(label) > longest) and not (is_coded and are_coded([label]))

    if odd := [*filter(is_odd, rows[:1]), *[*takewhile(is_odd, reversed(rows[tail:]))][::-1]]:
        named = numbered(odd)
        cause = f"the row is unlike the ballots; set skip or keep to {','.join(named)}"
        raise table.sheet.error(cause, odd[0].number, skip=[named], keep=[named])
    if odd := [row for row in rows if labels and is_remark(row) and row.number not in table.kept]:
        counted = f"Counted {rows_named([row.number for row in odd])}"
        table.sheet.doubt(f"{counted}, though unlike the other ballots. Set skip or keep.")


def _words(text: str) -> int:
    return len(text.split())
