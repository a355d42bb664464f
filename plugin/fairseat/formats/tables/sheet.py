"""The rows of a table, whichever kind of file they came from."""

import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from fairseat.formats.files.source import SPACES, Source, shown
from fairseat_api.model.errors import InputError

NO_VALUE = "\0"
"""Stands for a formula that has no usable result. No text holds this character."""

_INVISIBLE = "\u200b\ufeff"


class NoBallotsError(InputError):
    """The sheet is something other than ballots, so another of its workbook may be meant."""


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    def excerpt(self) -> str:
        return shown(", ".join(self.filled()[:3]))


@dataclass
class Sheet:
    source: Source
    name: str = ""
    """Empty outside a workbook."""
    rows: list[Row] = field(default_factory=list)
    """Without those that are blank."""
    separator: str = ""
    """What separates the cells of a text file."""
    emptied: list[int] = field(default_factory=list)
    """The numbers of the rows that have cells, all of them empty."""
    notes: list[str] = field(default_factory=list)

    def error(self, cause: str, row: int = 0, column: str = "", option: str = "") -> InputError:
        parts = (("sheet", self.name), ("row", str(row or "")), ("column", column))
        place = ", ".join(f"{kind} {shown(name)}" for kind, name in parts if name)
        field = f"options.{option}" if option else "content"
        return self.source.error(f"{place}: {cause}" if place else cause, field=field)

    def no_ballots(self, cause: str, row: int = 0, option: str = "") -> NoBallotsError:
        error = self.error(cause, row, option=option)
        return NoBallotsError(str(error), error.field)


class Cells(dict[str, str]):
    """Trims each distinct text once, so that equal cells share one string."""

    def __missing__(self, text: str) -> str:
        trimmed = text.replace("\u00a0", " ").strip(SPACES + _INVISIBLE)
        self[text] = trimmed
        return trimmed


def tidy(text: str) -> str:
    """A name on one line, with single spaces."""
    return " ".join(filter(None, text.replace("\n", " ").replace("\t", " ").split(" ")))


def folded(text: str) -> str:
    """What two texts share if they differ only in letter case, spaces or Unicode form."""
    return unicodedata.normalize("NFC", tidy(text).casefold())


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")


def letters_of(index: int) -> str:
    """A column's letters in a spreadsheet: A for 0, AA for 26."""
    higher, last = divmod(index, 26)
    return (letters_of(higher - 1) if higher else "") + chr(ord("A") + last)


def index_of(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
