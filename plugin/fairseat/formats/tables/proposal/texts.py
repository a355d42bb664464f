"""Tells the columns of text that name candidates from voters' names, remarks and odd marks."""

import re
from collections import Counter

from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import LISTING
from fairseat.formats.tables.proposal.headings import is_numbered_choice, is_question
from fairseat.formats.tables.proposal.table import Column, Table
from fairseat.formats.tables.sheet import folded, key_of

_BETWEEN_NAMES = re.compile(r"[;,|\n]")


def text_columns(columns: list[Column]) -> list[Column]:
    """The columns whose cells could name candidates."""
    return [
        column
        for column in columns
        if column.values
        and (
            column.topic in LISTING or _is_misnamed(column) or not (column.topic or column.is_stamp)
        )
        and not (column.question and key_of(column.name.partition("(")[0]) in words.OTHER)
    ]


def _is_misnamed(column: Column) -> bool:
    """Headings such as Votes and Ballot may stand over counts and ids, or over choices."""
    ambiguous = key_of(column.heading) in ("votes", "ballot", "ballots", "response")
    return ambiguous and not column.is_numeric and (column.index > 0 or has_lists(column))


def slot_columns(columns: list[Column]) -> list[Column]:
    """The columns that each hold one of a voter's choices: numbered, or with the same names."""
    numbered = [column for column in columns if is_numbered_choice(column.heading)]
    if numbered or any((c.yes and c.has_mostly_marks) or has_lists(c) for c in columns):
        return [] if all(column.has_mostly_marks for column in numbered) else numbered
    plain = [c for c in columns if c.topic in (None, *LISTING) and not (c.is_numeric or c.is_stamp)]
    names = {c: c.values.keys() - c.meant for c in plain}
    uses = Counter(name for own in names.values() for name in own)
    found = [c for c, own in names.items() if 2 * sum(uses[name] > 1 for name in own) > len(own)]
    return found if len(uses) > 2 and len(found) > 1 else []


def symbolic_columns(columns: list[Column]) -> list[Column]:
    """The columns that share one or two marks that we do not know."""
    plain = [c for c in columns if not (c.topic or c.is_numeric or is_numbered_choice(c.heading))]
    few = [column for column in plain if column.heading and len(column.values) < 4]
    texts = Counter(folded(text) for c in few for text in c.values if text not in c.meant)
    return few if len(texts) < min(3, texts.total()) else []


def names_in(column: Column) -> Counter[str]:
    parts: Counter[str] = Counter()
    for text, cells in column.values.items():
        for part in _BETWEEN_NAMES.split(text):
            parts[part.strip().casefold()] += cells
    del parts[""]
    return parts


def _recurs(column: Column) -> bool:
    parts = names_in(column)
    return 2 * sum(cells for cells in parts.values() if cells > 1) >= parts.total()


def has_lists(column: Column) -> bool:
    if any(text.endswith(";") or re.search(r";\S", text) for text in column.values):
        return True
    return any(map(_BETWEEN_NAMES.search, column.values)) and _recurs(column)


def is_answer(table: Table, column: Column, *, is_open: bool) -> bool:
    """Whether a column of text answers a question, and is not a name or a remark.

    `is_open` says that neither marks nor a heading tell where the ballots are.
    """
    if column.topic is not None or is_numbered_choice(column.heading):
        return True
    if column is table.columns[0] and not is_question(column.heading):
        return bool(column.heading) and any(";" in text for text in column.values)
    asked = bool(table.export.name) or is_question(column.heading) or not column.heading
    # Among a few rows, answers need not recur.
    is_brief = len(column.cells) < 6 and all(len(text.split()) < 3 for text in column.values)
    return has_lists(column) or (asked and is_brief) or ((asked or is_open) and _recurs(column))


def unexplained(table: Table, texts: list[Column], *, alone: bool) -> list[Column]:
    """With nothing better, any text could be the choices, though the first column is the voter."""
    later = [column for column in texts if column is not table.columns[0]]
    later = [column for column in later if not column.is_numeric] or later
    return later or (texts if alone else [])
