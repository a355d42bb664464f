"""Stops at a table that is not what its layout suggests, or at an end row unlike the rest."""

import re
from collections.abc import Collection
from itertools import pairwise, takewhile
from math import inf

from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.candidates import ENOUGH
from fairseat.formats.tables.proposal.headings import topic_of
from fairseat.formats.tables.proposal.marks import Mark, mark_of, style_of
from fairseat.formats.tables.proposal.questions import Question
from fairseat.formats.tables.proposal.table import Table, numbered
from fairseat.formats.tables.sheet import Row, folded, key_of, rows_named

_NUMBERED = re.compile(r"(\D*?)[ #_]*+[0-9]{1,6}")
_LAST = 3
"""More rows than these are another teller's."""


def refuse_tally(table: Table) -> None:
    """A sheet of results has a row a candidate, with only numbers beside it."""
    first, *rest = table.columns
    is_figures = all(c.is_numeric or c.topic in (Topic.COUNT, Topic.TOTAL) for c in rest)
    has_totals = any(c.topic in (Topic.COUNT, Topic.TOTAL, Topic.CHOICES) for c in rest)
    is_once_each = len(first.values) == len(table.rows) and sum(c.has_only_marks for c in rest) < 2
    if first.topic is Topic.CANDIDATE and is_figures and has_totals and is_once_each:
        cause = "these are the candidates' totals, which do not tell who approved whom"
        raise table.sheet.no_ballots(cause, table.header.number)


def refuse_transposed(table: Table) -> None:
    first, *rest = table.columns
    marked = [column for column in rest if column.has_mostly_marks and column.topic is None]
    is_named = len(first.values) == len(table.rows) and first.marks < 2 and not first.is_stamp
    if len(marked) < max(2, len(rest) - 2) or not is_named or first.is_numeric or table.export.name:
        return
    names = set(map(folded, table.options.candidates))
    is_wide = len(marked) > max(len(table.rows), ENOUGH)
    stems = {(match := _NUMBERED.fullmatch(c.heading)) and key_of(match[1]) for c in marked}
    stem = stems.pop() if len(stems) == 1 else None
    if names:
        down, across = (
            len(names & set(map(folded, own))) for own in (first.values, table.header.headings)
        )
        is_turned = down > across
    else:
        is_turned = stem in ("v", "b") or topic_of(stem or "") in (Topic.PERSON, Topic.SERIAL)
        is_turned |= is_wide and stem == "" and first.topic is not Topic.PERSON
        is_turned |= first.topic is Topic.CANDIDATE
    if is_turned:
        cause = "the rows are candidates, it seems; set layout to transposed, or else to marks"
        ideas = {"layout": "transposed"}, {"layout": "marks"}
        raise table.sheet.error(cause, table.header.number, "", "layout", *ideas)
    is_wide &= len(marked) >= 2 * len(table.rows)
    if is_wide and not (names or _are_coded(first.values)):
        table.sheet.doubt("Read each of the few rows as a voter. Set layout if they are not.")


def _are_coded(labels: Collection[str]) -> bool:
    return bool(labels) and all(re.search("[0-9@]", label) for label in labels)


def check_ends(table: Table, question: Question) -> None:
    """A second row of headings, or a row of results or signatures, can pass for a ballot."""
    rows, tail = table.rows, max(ENOUGH, len(table.rows) - _LAST)
    if len(rows) <= ENOUGH:
        return
    usual = _Usual(table, question, rows[1:tail][-500:])
    last = [*takewhile(usual.is_odd, reversed(rows[tail:]))][::-1]
    if odd := [*filter(usual.is_odd, rows[:1]), *last]:
        named = numbered(odd)
        cause = f"the row is unlike the ballots; set skip or keep to {','.join(named)}"
        raise table.sheet.error(cause, odd[0].number, "", "skip", {"skip": named}, {"keep": named})
    bare = (row for row in rows if not any(row.cells[1:]) and row.number not in table.kept)
    if doubted := [row.number for row in bare if usual.labels and usual.is_remark(row)]:
        table.sheet.doubt(
            f"Read {rows_named(doubted)} as blank ballots. Set skip if they are remarks."
        )


class _Usual:
    """What the rows in the middle of a table have in common."""

    def __init__(self, table: Table, question: Question, rows: list[Row]) -> None:
        self._table, self._key = table, table.columns[0]
        self._columns = question.columns if question.is_matrix else []
        marked = [row for row in rows if any(row.cells[1:])] or rows
        self._styles = set().union(*map(self._styles_of, marked))
        self._width = min(len(row.cells) for row in marked) if table.sheet.delimiter else 0
        labelled = [] if self._key in question.columns else rows
        self.labels = {row.cell(self._key.index) for row in labelled}
        self._words = max((len(label.split()) for label in self.labels), default=0)
        self._are_coded = len(self.labels) > 1 and _are_coded(self.labels)
        numbers = [row.number for row in table.sheet.rows if row.number >= rows[-1].number]
        self._gap = next((b for a, b in pairwise(numbers) if b > a + 1), inf)

    def _styles_of(self, row: Row) -> set[str]:
        return {style_of(row.cell(column.index)) for column in self._columns}

    def is_odd(self, row: Row) -> bool:
        own, label = self._styles_of(row) - {""}, row.cell(self._key.index)
        marks = set(map(mark_of, own))
        is_foreign = Mark.YES in marks and None not in marks and own.isdisjoint(self._styles)
        is_foreign &= 1 < len(self._styles) < 3 + ("" in self._styles)
        is_new = label not in self.labels and folded(label) not in ("", *words.ANONYMOUS)
        is_result = key_of(label.partition(" ")[0]) in words.RESULTS | words.TOTALS
        is_unlike = is_result or (self._are_coded and not _are_coded([label]))
        is_unlike &= is_new and bool(self.labels)
        is_apart = row.number >= self._gap and len(row.cells) < self._width
        return row.number not in self._table.kept and (is_foreign or is_unlike or is_apart)

    def is_remark(self, row: Row) -> bool:
        is_bare = len(row.cells) < self._width or bool(self._columns and "" not in self._styles)
        is_coded = self._are_coded and _are_coded(row.cells[:1])
        return not is_coded and (
            is_bare or row.number >= self._gap or len(row.cell(0).split()) > self._words + 1
        )
