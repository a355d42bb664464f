"""A sheet's ballots as columns under their headings."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from fairseat.formats.files.source import counted, listing, shown
from fairseat.formats.tables.footer import without_footer
from fairseat.formats.tables.header import Header, find_header
from fairseat.formats.tables.headings import SUBMITTED, Role, bracketed, key_of, role_of, tool_of
from fairseat.formats.tables.marks import Meanings, is_address, is_number, is_time
from fairseat.formats.tables.sheet import NO_VALUE, Row, Sheet, folded, index_of, letters_of
from fairseat_api.model.errors import InputError, did_you_mean, quoted
from fairseat_api.model.read_options import ReadOptions

_SPARE_CELLS = 2_000_000
_BATCH = 256
_RULE = re.compile(r"[-=:]+|\(.*\)")
_LETTERS = re.compile(r"([A-Z]{1,3})(?:[:-]([A-Z]{1,3}))?", re.IGNORECASE | re.ASCII)


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    cells: tuple[str, ...]
    meanings: Meanings

    @property
    def label(self) -> str:
        return self.heading or letters_of(self.index)

    @cached_property
    def role(self) -> Role | None:
        if self.index and key_of(self.heading) == "no":  # an option; only a first No. numbers rows
            return None
        return role_of(self.heading)

    @cached_property
    def values(self) -> Counter[str]:
        """How often each text comes, in the order of first appearance."""
        values = Counter(self.cells)
        del values[""]
        return values

    @cached_property
    def marks(self) -> int:
        """How many cells hold a mark. Some tools mark a candidate with their own name."""
        return sum(
            cells
            for text, cells in self.values.items()
            if text in (self.heading, NO_VALUE) or self.meanings.mark(text)
        )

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
        self.sheet, self.options = sheet, options
        self.meanings = Meanings(options.meanings)
        named = {folded(name) for name in (*options.columns, options.counts or "")}
        self.header = header = find_header(sheet, named)
        self.tool = tool_of(header.headings)
        _check_area(sheet, header)
        rows = without_footer(sheet, header, self.meanings, self._counts_at())
        self.rows = self._submitted(self._without_headers(self._without_rule(rows)))
        if not self.rows:
            raise sheet.no_ballots("there are no ballots below the header", header.row.number)
        self._check_widths()
        cells = _transposed(self.rows, len(header.headings))
        self.columns = [
            Column(index, heading or "", tuple(column), self.meanings)
            for index, (heading, column) in enumerate(zip_longest(header.headings, cells))
            if heading or any(column)
        ]

    def error(self, cause: str, column: Column, text: str, option: str = "") -> InputError:
        """An error at the first cell of the column that holds `text`."""
        if text == NO_VALUE:
            option = ""
            cause = (
                "the formula has no result; recalculate the workbook in a spreadsheet and save it"
            )
        number = self.rows[column.cells.index(text)].number
        return self.sheet.error(cause, number, column.label, option)

    def find(self, name: str, option: str) -> list[Column]:
        """The columns under a heading or a question, or else at letters such as `C` or `C:F`."""
        key = folded(name)
        found = [column for column in self.columns if folded(column.heading) == key]
        for part in (0, 1):
            found = found or [c for c in self.columns if folded(_parts(c.heading)[part]) == key]
        if not found and (letters := _LETTERS.fullmatch(name)):
            first, last = index_of(letters[1]), index_of(letters[2] or letters[1])
            found = [column for column in self.columns if first <= column.index <= last]
        if found:
            return found
        labels = [column.label for column in self.columns]
        cause = f"there is no column {quoted(name)}; the header has {listed(self.columns)}"
        raise self.sheet.no_ballots(
            cause + did_you_mean(name, labels), self.header.row.number, option
        )

    def _counts_at(self) -> int | None:
        wanted = self.options.counts
        for at, heading in enumerate(self.header.headings):
            if folded(heading) == folded(wanted) if wanted else role_of(heading) is Role.COUNT:
                return at
        return None

    def _without_rule(self, rows: list[Row]) -> list[Row]:
        """A line of dashes or of units may underline the header."""
        has_ids = role_of(self.header.headings[0]) in (Role.PERSON, Role.NAME, Role.SERIAL)
        if has_ids and rows[1:] and rows[1].cell(0) and all(map(_RULE.fullmatch, rows[0].filled())):
            self.sheet.notes.append(f"Ignored row {rows[0].number}, which underlines the header.")
            return rows[1:]
        return rows

    def _without_headers(self, rows: list[Row]) -> list[Row]:
        """Exports that were pasted together repeat the header."""
        header = self.header.row
        if len(header.filled()) < 2 or not any(map(role_of, header.cells)):
            return rows
        if again := [row.number for row in rows if row.cells == header.cells]:
            self.sheet.notes.append(f"Ignored the repeated header in {rows_named(again)}.")
        return [row for row in rows if row.cells != header.cells]

    def _submitted(self, rows: list[Row]) -> list[Row]:
        """LimeSurvey also exports the responses that were begun and never sent."""
        for at, heading in enumerate(self.header.headings):
            if key_of(heading) in SUBMITTED:
                sent = [row for row in rows if row.cell(at)]
                if sent and (unsent := [row.number for row in rows if not row.cell(at)]):
                    self.sheet.notes.append(
                        f"Ignored {counted(len(unsent), 'response')} that nobody submitted, "
                        f"with no {shown(heading)}: {rows_named(unsent)}."
                    )
                return sent or rows
        return rows

    def _check_widths(self) -> None:
        """A separator in a text without quotes shifts all the cells after it."""
        if not self.sheet.separator:
            return
        headings = self.header.headings
        needed = max(at for at, heading in enumerate(headings, 1) if heading or at == 1)
        # Rows that keep their empty cells at the end are as wide as the header should be.
        is_narrow = max(len(row.cells) for row in self.rows) < needed
        for number, cells in self.rows:
            if (is_narrow and not cells[-1]) or any(cells[len(headings) :]):
                raise self.sheet.error(
                    f"the header has {counted(needed, 'column')} and the row has {len(cells)}; "
                    f"a text with {quoted(self.sheet.separator)} in it needs quotes",
                    number,
                )


def listed(columns: list[Column]) -> str:
    return listing([quoted(column.label) for column in columns], 12)


def rows_named(numbers: list[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listing(list(map(str, numbers)))}"


def _transposed(rows: list[Row], least: int) -> list[list[str]]:
    """The columns, taken from a few rows at a time so that those stay in the processor's cache."""
    width = max(least, *(len(row.cells) for row in rows))
    columns: list[list[str]] = [[] for _ in range(width)]
    for start in range(0, len(rows), _BATCH):
        batch = (cells + ("",) * (width - len(cells)) for _, cells in rows[start : start + _BATCH])
        for column, cells in zip(columns, zip(*batch, strict=True), strict=True):
            column += cells
    return columns


def _parts(heading: str) -> tuple[str, str]:
    return bracketed(heading) or ("", "")


def _check_area(sheet: Sheet, header: Header) -> None:
    """Columns fill up short rows, which must not take far more memory than the file."""
    lengths = [len(row.cells) for row in (header.row, *header.body)]
    if max(lengths) * len(lengths) > _SPARE_CELLS + 20 * sum(lengths):
        longest = max(header.row, *header.body, key=lambda row: len(row.cells))
        cause = f"the row has {max(lengths):,} cells, and most others have far fewer"
        raise sheet.error(cause, longest.number)
