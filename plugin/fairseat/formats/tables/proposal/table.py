"""A sheet's ballots as columns under their headings."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from fairseat.formats.files.source import counted, listing, shown
from fairseat.formats.options import Spans
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.footer import without_footer
from fairseat.formats.tables.proposal.header import Header, find_header
from fairseat.formats.tables.proposal.headings import bracketed, topic_of
from fairseat.formats.tables.proposal.marks import (
    Mark,
    Meanings,
    is_address,
    is_number,
    is_time,
    style_of,
)
from fairseat.formats.tables.sheet import (
    NO_RESULT,
    NO_VALUE,
    Idea,
    Row,
    Sheet,
    folded,
    index_of,
    key_of,
    letters_of,
    rows_named,
    tidy,
)
from fairseat_api.model.errors import InputError, did_you_mean, quoted
from fairseat_api.model.plan import Layout
from fairseat_api.model.read_options import ReadOptions

_RULE = re.compile(r"[-=:]+|\(.*\)")
_LETTERS = re.compile(r"([A-Z]{1,3})(?:[:-]([A-Z]{1,3}))?", re.IGNORECASE | re.ASCII)


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    cells: tuple[str, ...]
    meanings: Meanings
    topic: Topic | None
    question: str
    name: str
    """The candidate in a grid's heading, or else the heading."""
    is_fixed: bool
    """Whether a known export always has it."""

    @property
    def label(self) -> str:
        return self.heading or letters_of(self.index)

    @cached_property
    def values(self) -> Counter[str]:
        """How often each text comes, in the order of first appearance."""
        values = Counter(self.cells)
        del values[""]
        return values

    @cached_property
    def meant(self) -> dict[str, Mark]:
        """Its texts that are marks. Some tools mark a candidate with their own name."""
        name, mark = folded(self.name), self.meanings.mark
        found = ((t, mark(t) or (Mark.YES if folded(t) == name else None)) for t in self.values)
        return {text: meaning for text, meaning in found if meaning}

    @cached_property
    def marks(self) -> int:
        return sum(self.values[text] for text in (*self.meant, NO_VALUE))

    @cached_property
    def approving(self) -> set[str]:
        return {text for text, mark in self.meant.items() if mark is Mark.YES}

    @cached_property
    def yes(self) -> set[str]:
        """The styles in which it approves."""
        return {style_of(text) if self.meanings.mark(text) else "name" for text in self.approving}

    @cached_property
    def says_no(self) -> bool:
        return Mark.NO in self.meant.values()

    @cached_property
    def is_full(self) -> bool:
        return self.values.total() == len(self.cells)

    @property
    def has_only_marks(self) -> bool:
        return self.marks == self.values.total()

    @property
    def has_mostly_marks(self) -> bool:
        return 2 * self.marks >= self.values.total()

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.values) and all(map(is_number, self.values))

    @cached_property
    def is_stamp(self) -> bool:
        """Whether it holds times or e-mail addresses, under whatever heading."""
        return bool(self.values) and all(is_time(text) or is_address(text) for text in self.values)


class Table:
    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.options, self.meanings = options, Meanings(options.meanings)
        header = find_header(sheet, options)
        self.header_rows = tuple(row.number for row in header.rows)
        if options.layout == Layout.TRANSPOSED:
            sheet = sheet.turned(header.number)
            header = Header(sheet.rows[:1], list(map(tidy, sheet.rows[0].cells)), sheet.rows[1:])
        self.sheet, self.header, self.export = sheet, header, header.export
        self.kept, skipped = Spans(options.keep), Spans(options.skip)
        self.rows = header.body
        self.leave_out((row for row in self.rows if row.number in skipped), "as asked")
        self._trim()
        self._check_widths()
        self.fill_columns()

    def fill_columns(self) -> None:
        if not self.rows:
            raise self.sheet.no_ballots("there are no ballots below the header", self.header.number)
        headings, empty = self.header.headings, ("",) * len(self.rows)
        if len(headings) * len(empty) > 2 * 10**6 + 20 * sum(len(row.cells) for row in self.rows):
            raise self.sheet.error(
                f"the row has {len(headings):,} cells, and most others have far fewer",
                self.header.number,
            )
        self.columns = [
            self._column(index, heading or "", cells or empty)
            for index, (heading, cells) in enumerate(
                zip_longest(headings, self.sheet.columns(self.rows))
            )
            if heading or any(cells or ())
        ]
        # In a narrow table, a few names that recur beside many keys are the candidates'.
        for column in self.columns[1:] if len(self.columns) < 4 else ():
            few = min(len(self.rows) // 3, len(self.columns[0].values) - 1)
            if column.topic is Topic.NAME and 1 < len(column.values) <= few and not column.marks:
                column.topic = Topic.CANDIDATE

    def _column(self, index: int, heading: str, cells: tuple[str, ...]) -> Column:
        export, fixed = self.export, tidy(self.header.fixed.cell(index))
        if re.fullmatch(export.details, fixed.lower()):
            detail = topic_of(fixed) or Topic.DETAIL
            return Column(index, fixed, cells, self.meanings, detail, "", fixed, True)
        grid = re.fullmatch(export.grid, heading[:2000])
        question, name = grid.groups() if grid else bracketed(heading) or ("", heading)
        is_option = index and key_of(heading) == "no"  # only a first No. numbers the rows
        topic = None if export.is_closed or is_option else topic_of(heading)
        return Column(index, heading, cells, self.meanings, topic, question, name, False)

    def leave_out(self, rows: Iterable[Row], why: str, noun: str = "row") -> bool:
        gone = {row.number: None for row in rows if row.number not in self.kept}
        if gone:
            self.rows = [row for row in self.rows if row.number not in gone]
            self.sheet.notes.append(
                f"Ignored {counted(len(gone), noun)} {why}: {rows_named([*gone])}."
            )
        return bool(gone)

    def error(
        self, cause: str, column: Column, text: str, option: str = "", *ideas: Idea
    ) -> InputError:
        """An error at the first cell of the column that holds `text`."""
        number = self.rows[column.cells.index(text)].number
        if text == NO_VALUE:
            return self.sheet.error(NO_RESULT, number, column.label)
        return self.sheet.error(cause, number, column.label, option, *ideas)

    def find(self, name: str, option: str) -> list[Column]:
        """The columns under a heading or a question, or else at letters such as `C` or `C:F`."""
        key, found = folded(name), list[Column]()
        for part in ("heading", "question", "name"):
            found = found or [c for c in self.columns if folded(getattr(c, part)) == key]
        if not found and (letters := _LETTERS.fullmatch(name)):
            first, last = index_of(letters[1]), index_of(letters[2] or letters[1])
            found = [column for column in self.columns if first <= column.index <= last]
        if found:
            return found
        cause = f"there is no column {quoted(name)}; the header has {listed(self.columns)}"
        cause += did_you_mean(name, [column.label for column in self.columns])
        raise self.sheet.no_ballots(cause, self.header.number, option)

    def given(self, option: str) -> list[Column] | None:
        """The columns that an option, or else the export, names. None leaves them open."""
        value = getattr(self.options, option)
        if names := [value] if isinstance(value, str) else value:
            return [c for name in names if folded(name) != "none" for c in self.find(name, option)]
        declared = getattr(self.export, option)
        return [column for column in self.columns if folded(column.heading) == declared] or None

    def _trim(self) -> None:
        header, wanted = self.header._replace(body=self.rows), self.options.counts
        weighing = (
            at
            for at, heading in enumerate(header.headings)
            if (folded(heading) == folded(wanted) if wanted else topic_of(heading) is Topic.COUNT)
        )
        least = max((n for n, r in enumerate(self.rows, 1) if r.number in self.kept), default=1)
        rows = without_footer(self.sheet, header, self.meanings, next(weighing, None), least)
        self.rows, first = rows, topic_of(header.headings[0])
        if first in (Topic.PERSON, Topic.NAME, Topic.SERIAL) and rows[1:] and rows[1].cell(0):
            rule = (row for row in rows[:1] if all(map(_RULE.fullmatch, row.filled())))
            self.leave_out(rule, "that underlines the header")
        # Exports that were pasted together repeat the header.
        own = {row.cells for row in header.rows if len(row.filled()) > 1}
        if any(map(topic_of, header.headings)):
            self.leave_out((row for row in rows if row.cells in own), "with the header again")
        for at, heading in enumerate(header.fixed.cells):
            if (sign := self.export.unsent.get(key_of(heading))) is not None:
                unsent = [row for row in self.rows if re.fullmatch(sign, row.cell(at).lower())]
                why = f"that nobody submitted, {'by their' if sign else 'with no'} {shown(heading)}"
                self.leave_out(unsent if len(unsent) < len(self.rows) else [], why, "response")

    def _check_widths(self) -> None:
        """A separator in a text without quotes shifts all the cells after it."""
        if not self.sheet.delimiter:
            return
        headings = self.header.headings
        needed = max(at for at, heading in enumerate(headings, 1) if heading or at == 1)
        # Rows that keep their empty cells at the end are as wide as the header should be.
        is_narrow = max((len(row.cells) for row in self.rows), default=0) < needed
        for number, cells in self.rows:
            if (is_narrow and not cells[-1]) or any(cells[len(headings) :]):
                raise self.sheet.error(
                    f"the header has {counted(needed, 'column')} and the row has {len(cells)}; "
                    f"a text with {quoted(self.sheet.delimiter)} in it needs quotes",
                    number,
                )


def listed(columns: list[Column]) -> str:
    return listing([quoted(column.label) for column in columns], 12)


def lettered(columns: list[Column]) -> tuple[str, ...]:
    """As an option names them. A lone letter could be a heading."""
    runs = runs_of(column.index for column in columns)
    return tuple(f"{letters_of(first)}:{letters_of(last)}" for first, last in runs)


def numbered(rows: Iterable[Row]) -> tuple[str, ...]:
    return tuple(f"{a}:{b}" if a < b else str(a) for a, b in runs_of(row.number for row in rows))


def runs_of(numbers: Iterable[int]) -> list[tuple[int, int]]:
    held = set(numbers)
    firsts, lasts = ([n for n in sorted(held) if n + step not in held] for step in (-1, 1))
    return list(zip(firsts, lasts, strict=True))
