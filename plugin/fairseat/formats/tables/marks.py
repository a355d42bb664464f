"""What a cell's text is: a yes, a no, a doubt, a number, a time or an address."""

import re
from collections.abc import Mapping
from enum import Enum

from fairseat.formats.tables.sheet import folded


class Mark(Enum):
    YES = "yes"
    NO = "no"
    DOUBT = "doubt"


def phrases(text: str) -> frozenset[str]:
    return frozenset(" ".join(phrase.split()) for phrase in text.split(","))


TICKS = phrases("✓, ✔, ☑, ✅, √, 🗸, 👍")
CROSSES = phrases("✗, ✘, ✕, ✖, \u00d7, ❌, ❎, ☒")
NOTHING = phrases("-, --, \u2013, —, n/a, n.a., n/d, no answer, sans réponse, keine antwort")
_YES = TICKS | phrases(
    """x, y, yes, true, ok, +, approve, approved, approves, agree, for, aye, in favour, in favor,
    support, selected, checked, oui, vrai, pour, ja, j, wahr, waar, dafür, sí, si, sì, verdadero,
    vero, sim, verdadeiro, tak, prawda, ano, áno, igen, kyllä, da, да, так, evet, はい, 是"""
)
_NO = (CROSSES | NOTHING) | phrases(
    """n, no, false, ☐, 👎, disapprove, not approved, do not approve, reject, disagree, against,
    nay, oppose, abstain, pass, not selected, unchecked, na, nan, null, unknown, unkown, inconnu,
    unbekannt, non, faux, contre, nein, falsch, dagegen, nicht gewählt, enthaltung, abstention,
    nee, onwaar, falso, não, nao, nie, fałsz, ne, nem, ei, nej, nei, nu, нет, ні, hay\u0131r,
    いいえ, 否"""
)
_DOUBT = phrases(
    """?, maybe, perhaps, if need be, ifneedbe, if needed, under reserve, (yes), (ok), uncertain,
    unsure, not sure, undecided, neutral, si nécessaire, si besoin, sous réserve, peut-être,
    vielleicht, wenn nötig, falls nötig, unter vorbehalt, unsicher, misschien, quizás, tal vez,
    si es necesario, forse, se necessario, talvez, może"""
)
_WORDS = (
    dict.fromkeys(_YES, Mark.YES) | dict.fromkeys(_NO, Mark.NO) | dict.fromkeys(_DOUBT, Mark.DOUBT)
)
_UNIT = re.compile(r"([-+\u2212]?)([01])(?:[.,]0{1,2}|\.0+)?(?:[eE]\+?0+)?")
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*+(?:[eE][-+]?[0-9]++)?")
_TIME = re.compile(
    r"(?:\w{2,9}\.?,? )?[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}\b|[0-9]{1,2}:[0-9]{2}"
)
_ADDRESS = re.compile(r"[^\s@]++@[^\s@.]++\.[^\s@]++")
_LONGEST = 30


def spelling(text: str) -> str:
    """A mark without its letter case, or the selector that colours an emoji."""
    return folded(text).replace("\ufe0f", "")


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
