"""What a cell's text is: a yes, a no, a doubt, a number, a time or an address."""

import re
from collections.abc import Mapping
from enum import Enum

from fairseat.formats.tables.known import words
from fairseat.formats.tables.sheet import folded


class Mark(Enum):
    YES = "yes"
    NO = "no"
    DOUBT = "doubt"


_WORDS = {
    word: mark
    for mark, known in zip(Mark, (words.YES, words.NO, words.DOUBT), strict=True)
    for word in known
}
_UNIT = re.compile(r"([-+\u2212]?)([01])(?:[.,]0{1,2}|\.0+)?(?:[eE]\+?0+)?")
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*+(?:[eE][-+]?[0-9]++)?")
_TIME = re.compile(
    r"(?:\w{2,9}\.?,? )?[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}(?![0-9])|[0-9]{1,2}:[0-9]{2}"
)
_ADDRESS = re.compile(r"[^\s@]++@[^\s@.]++\.[^\s@]++")
_LONGEST = 30


def spelling(text: str) -> str:
    """A mark without its letter case, or the selector that colours an emoji."""
    return folded(text).replace("\ufe0f", "")


def style_of(text: str) -> str:
    """What marks share if one hand could have made them."""
    if unit := _UNIT.fullmatch(text):
        return unit[1] + unit[2]
    plain = spelling(text)
    return "✓" if plain in words.TICKS else "x" if plain in words.CROSSES else plain


def mark_of(text: str) -> Mark | None:
    if len(text) > _LONGEST:
        return None
    if unit := _UNIT.fullmatch(text):
        return Mark.YES if unit[2] == "1" and unit[1] in "+" else Mark.NO
    return _WORDS.get(spelling(text))


class Meanings:
    """The usual marks, and what the caller says that texts mean."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given = {spelling(text): meaning for text, meaning in given.items()}

    def of(self, text: str) -> str | None:
        return self.given.get(spelling(text)) if self.given else None

    def mark(self, text: str) -> Mark | None:
        meaning = self.of(text)
        if meaning == "" or not text:
            return Mark.NO
        return mark_of(text if meaning is None else meaning)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_time(text: str) -> bool:
    return _TIME.match(text) is not None


def is_address(text: str) -> bool:
    return _ADDRESS.fullmatch(text) is not None
