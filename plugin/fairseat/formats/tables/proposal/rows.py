"""Leaves out the rows that are no ballots, and stops at one that is unlike the rest."""

import re
from collections.abc import Collection
from itertools import pairwise, takewhile
from math import inf

from fairseat.formats.files.source import counted, shown
from fairseat.formats.options import Spans
from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.cells import Mark, mark_of, style_of, topic_of
from fairseat.formats.tables.proposal.footer import drop_footer
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, numbered
from fairseat.formats.tables.sheet import Row, folded, key_of, rows_named
from fairseat_api.model.errors import quoted

_RULE = re.compile(r"[-=:]+|\(.*\)")
_LAST = 3
"""More odd rows than these are another teller's."""


def trim(table: Table) -> None:
    skipped, headings = Spans(table.options.skip), table.headings.cells
    table.leave_out((row for row in table.rows if row.number in skipped), "as asked")
    rows, is_keyed = table.rows, topic_of(headings[0]) in (Topic.PERSON, Topic.NAME, Topic.SERIAL)
    if is_keyed and rows[1:] and rows[1].cell(0) and all(map(_RULE.fullmatch, rows[0].filled())):
        table.leave_out(rows[:1], "that underlines the header")
    # Exports that were pasted together repeat the header. So does a ballot marked with all names.
    own = {row.cells for row in table.header.rows if len(row.filled()) > 1}
    if any(map(topic_of, headings)) or any(mark_of(c) for row in rows[:9] for c in row.cells[1:]):
        table.leave_out((row for row in rows if row.cells in own), "with the header again")
    drop_footer(table)
    for at, heading in enumerate(headings):
        if (sign := table.export.unsent.get(key_of(heading))) is not None:
            unsent = [row for row in table.rows if re.fullmatch(sign, row.cell(at).lower())]
            why = f"that nobody submitted, {'by their' if sign else 'with no'} {shown(heading)}"
            table.leave_out(unsent if len(unsent) < len(table.rows) else [], why, "response")
    # A separator in a text without quotes shifts all the cells after it.
    needed = max(at for at, heading in enumerate(headings, 1) if heading or at == 1)
    is_narrow = all(len(row.cells) < needed for row in table.rows)
    for number, cells in table.rows if table.sheet.delimiter else ():
        if (is_narrow and not cells[-1]) or any(cells[len(headings) :]):
            advice = f"a text with {quoted(table.sheet.delimiter)} in it needs quotes"
            raise table.sheet.error(f"{_widths(needed, cells)}; {advice}", number)
    table.fill_columns()


def check_complete(table: Table, columns: list[Column]) -> None:
    """Where every no is written out, a row that ends early has lost cells."""
    needed = columns[-1].index + 1
    short = [row for row in table.rows if len(row.cells) < needed and table.sheet.delimiter]
    missing = sum(min(needed - len(row.cells), len(columns)) for row in short)
    empty = sum(len(column.cells) - column.values.total() for column in columns)
    cut = [row for row in short if columns[0].index < len(row.cells)]
    if cut and empty <= missing and any(column.says_no for column in columns):
        cause = _widths(needed, cut[0].cells)
        raise table.sheet.error(cause, cut[0].number, "", {"skip": numbered(cut)})


def _widths(needed: int, cells: tuple[str, ...]) -> str:
    return f"the header has {counted(needed, 'column')} and the row has {len(cells)}"


def are_coded(labels: Collection[str]) -> bool:
    return bool(labels) and all(re.search("[0-9@]", label) for label in labels)


def check_ends(table: Table, columns: list[Column], *, are_marks: bool) -> None:
    """A second row of headings, or a row of results or signatures, can pass for a ballot."""
    rows, tail, key = table.rows, max(ENOUGH, len(table.rows) - _LAST), table.columns[0]
    middle, marked = rows[1:tail][-500:], [column.index for column in columns if are_marks]
    filled = [row for row in middle if any(row.cells[1:])] or middle
    styles = {style_of(row.cell(at)) for row in filled for at in marked}
    width = min(len(row.cells) for row in filled) if table.sheet.delimiter else 0
    labels = set() if key in columns else {row.cell(key.index) for row in middle}
    is_coded, longest = len(labels) > 1 and are_coded(labels), max(map(_words, {"", *labels}))
    numbers = [row.number for row in table.sheet.rows if row.number >= middle[-1].number]
    gap = next((b for a, b in pairwise(numbers) if b > a + 1), inf)

    def is_odd(row: Row) -> bool:
        own, label = {style_of(row.cell(at)) for at in marked} - {""}, row.cell(key.index)
        is_foreign = Mark.YES in map(mark_of, own) and all(map(mark_of, own))
        is_foreign &= own.isdisjoint(styles) and 1 < len(styles) < 3 + ("" in styles)
        is_new = labels and label not in labels and folded(label) not in ("", *words.ANONYMOUS)
        is_result = key_of(label.partition(" ")[0]) in words.RESULTS | words.TOTALS
        is_unlike = bool(is_new) and (is_result or (is_coded and not are_coded([label])))
        is_apart = row.number >= gap and len(row.cells) < width
        return row.number not in table.kept and (is_foreign or is_unlike or is_apart)

    def is_remark(row: Row) -> bool:
        is_bare = len(row.cells) < width or bool(marked and "" not in styles) or row.number >= gap
        is_label = row.number in table.kept or (is_coded and are_coded(row.cells[:1]))
        return not is_label and (is_bare or _words(row.cell(0)) > longest + 1)

    if odd := [*filter(is_odd, rows[:1]), *[*takewhile(is_odd, reversed(rows[tail:]))][::-1]]:
        named = numbered(odd)
        cause = f"the row is unlike the ballots; set skip or keep to {','.join(named)}"
        raise table.sheet.error(cause, odd[0].number, skip=[named], keep=[named])
    if bare := [row.number for row in rows if labels and not any(row.cells[1:]) and is_remark(row)]:
        note = f"Read {rows_named(bare)} as blank ballots. Set skip if they are remarks."
        table.sheet.doubt(note)
    is_keyed = (last := rows[-1]).number not in table.kept and labels and "" not in labels
    if is_keyed and not last.cell(key.index) and (is_coded or last.number >= gap):
        note = f"Read row {last.number} as a ballot, though it has no voter."
        table.sheet.doubt(f"{note} Set skip if it is none.")


def _words(text: str) -> int:
    return len(text.split())
