"""Reads a worksheet's cells as the text that a CSV file would hold."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from fairseat.formats.tables.sheet import NO_VALUE, Cells, Row, Sheet, index_of, letters_of
from fairseat.formats.tables.sources.package import Attributes, Handler
from fairseat_api.model.rows import count_rows

MAX_ROWS, MAX_COLUMNS, MAX_TEXT = 2**20, 2**14, 2**15
"""Excel's own limits."""
_SPARE_CELLS = 2_000_000
_GAPS_A_CELL = 100
_REFERENCE = re.compile(r"([A-Za-z]{1,3})[0-9]{1,7}")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def shown_number(value: str) -> str:
    """Excel shows 15 digits, and stores 0.1 + 0.2 with 17."""
    return value if value.isdecimal() and len(value) <= 20 else f"{float(value):.15g}"


def shown_date(days: float, epoch: datetime) -> str:
    moment = epoch + timedelta(seconds=round(days * 86400))
    return f"{moment:%H:%M}" if 0 <= days < 1 else str(moment).removesuffix(" 00:00:00")


@dataclass
class Book:
    """What all sheets share."""

    strings: list[str]
    dated: set[str]
    epoch: datetime
    uncalculated: bool
    """Whether a program wrote it that stores 0 for every formula."""
    room: int = _SPARE_CELLS
    """How many more gaps rows may have. Each cell adds to it, so memory follows the file's size."""


class _Text(Handler):
    """Joins the runs of a text, without the phonetic hints that Japanese ones carry."""

    def __init__(self) -> None:
        self._trimmed = Cells()
        self._runs: list[str] = []
        self._phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._phonetic |= tag == "rPh"

    def end(self, tag: str, text: str) -> None:
        if tag == "rPh":
            self._phonetic = False
        elif tag == "t" and text and not self._phonetic:
            self._runs.append(text)

    def _take(self) -> str:
        text = "".join(self._runs)
        self._runs.clear()
        if len(text) > MAX_TEXT:
            raise ValueError
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)).strip(NO_VALUE), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return self._trimmed[text.replace("\r\n", "\n").replace("\r", "\n")]


class Strings(_Text):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def end(self, tag: str, text: str) -> None:
        if tag == "si":
            self.texts.append(self._take())
        else:
            super().end(tag, text)


class SheetCells(_Text):
    """Fills `sheet`. The dimensions that a worksheet states are not used."""

    def __init__(self, sheet: Sheet, book: Book) -> None:
        super().__init__()
        self._sheet, self._book = sheet, book
        self._number = 0
        self._cells: list[str] = []
        self._index = -1
        self._attributes: Attributes = {}
        self._value: str | None = None
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._attributes, self._value, self._formula = attributes, None, False
            reference = _REFERENCE.fullmatch(attributes.get("r", ""))
            self._index = index_of(reference[1]) if reference else self._index + 1
            if self._index >= MAX_COLUMNS:
                raise self._too_large()
        elif tag == "row":
            number = int(attributes.get("r", self._number + 1))
            if number <= self._number:
                raise ValueError
            self._number, self._cells, self._index = number, [], -1
            if number > MAX_ROWS:
                raise self._too_large()
        else:
            super().start(tag, attributes)

    def end(self, tag: str, text: str) -> None:
        if tag == "v":
            self._value = text
        elif tag == "c":
            if cell := self._cell():
                self._place(cell)
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            if self._cells:
                self._sheet.rows.append(Row(self._number, tuple(self._cells)))
                self._cells = []
                count_rows(len(self._sheet.rows))
        else:
            super().end(tag, text)

    def _place(self, cell: str) -> None:
        gap = self._index - len(self._cells)
        if gap < 0:
            raise ValueError
        self._book.room += _GAPS_A_CELL - gap
        if self._book.room < 0:
            cause = "the cells lie too far apart for a table of ballots"
            raise self._sheet.error(cause, self._number, letters_of(self._index))
        self._cells += [""] * gap
        self._cells.append(cell)

    def _cell(self) -> str:
        kind, value = self._attributes.get("t", "n"), self._value
        if kind == "e" or (self._formula and self._has_no_result(kind)):
            return NO_VALUE
        if kind == "inlineStr" or not value:
            return self._take()
        if kind == "s":
            return self._book.strings[abs(int(value))]
        if kind == "b":
            return "FALSE" if value.strip() in ("0", "false") else "TRUE"
        if kind == "n":
            return self._trimmed[self._shown_number(value)]
        self._runs.append(value)
        return self._take()

    def _has_no_result(self, kind: str) -> bool:
        if kind in ("str", "inlineStr"):
            return self._value is None and not self._runs
        return not self._value or (self._book.uncalculated and self._value == "0")

    def _shown_number(self, value: str) -> str:
        if self._attributes.get("s") in self._book.dated:
            with suppress(OverflowError):
                return shown_date(float(value), self._book.epoch)
        return shown_number(value)

    def _too_large(self) -> Exception:
        size = f"{MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns"
        return self._sheet.error(f"the sheet claims to be larger than Excel's {size}")
