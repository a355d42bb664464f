"""Tells whose each row is, and what becomes of a voter's several rows."""

from collections import Counter
from typing import NamedTuple

from fairseat.formats.files.source import counted
from fairseat.formats.tables.headings import Role, key_of
from fairseat.formats.tables.marks import is_address, phrases
from fairseat.formats.tables.questions import Question
from fairseat.formats.tables.sheet import NO_VALUE, folded
from fairseat.formats.tables.table import Column, Table, rows_named
from fairseat_api.model.errors import quoted

LEFT_OUT = -1
_UNKNOWN = phrases("anonymous, anonyme, anonym, anónimo, anonimo, anoniem, anon, n/a, -") | {
    NO_VALUE
}
_ONE_CHOICE = ("choice", "vote", "approval", "approved", "approves", "selection")


class Voters(NamedTuple):
    columns: list[Column]
    """Those that together tell voters apart, if any do."""
    keys: list[str]
    """For each row, a text that only one voter's rows have; empty if the voter is unknown."""


def find_voters(table: Table, question: Question, others: list[Column]) -> Voters:
    """`others` are the columns that hold neither ballots nor counts."""
    names_one = question.columns[0].role is Role.CANDIDATE or table.options.repeats == "merge"
    roles = [Role.PERSON, Role.SERIAL, Role.NAME] if names_one else [Role.PERSON, Role.NAME]
    options = [[column] for column in others if column.role is Role.PERSON]
    options += [[c] for c in others if not c.role and c.values and all(map(is_address, c.values))]
    for role in roles[1:]:
        options.append([column for column in others if column.role is role])
    options += [[column] for column in others if column.role is Role.SERIAL]
    options += [[c] for c in others[:1] if _could_be_voters(table, question, c)]
    found = [voters for columns in options[:20] if any((voters := _keyed(columns)).keys)]
    # A row's own number may come before the column that groups the rows.
    if names_one:
        return next(filter(_repeats, found), found[0] if found else Voters([], []))
    certain = [voters for voters in found if voters.columns[0].role is Role.PERSON]
    return next(filter(_repeats, certain), found[0] if found else Voters([], []))


def is_row_an_approval(table: Table, question: Question, voters: Voters) -> bool:
    column = question.columns[0]
    if question.is_matrix or len(question.columns) > 1 or not voters.columns:
        return False
    if any(";" in text for text in column.values):
        return False
    if column.role is Role.CANDIDATE or table.options.repeats == "merge":
        return True
    # Under a vaguer heading, one voter who comes twice may as well have voted twice.
    again = sum(rows > 1 for key, rows in Counter(voters.keys).items() if key)
    is_plain = key_of(column.heading) in _ONE_CHOICE and not table.tool
    return is_plain and again > 1 and 4 * again >= len(set(voters.keys))


def ballots_of_rows(table: Table, voters: Voters, *, long: bool) -> list[int]:
    """The ballot that each row belongs to, numbered from 0, or `LEFT_OUT`."""
    policy = table.options.repeats or ("merge" if long else None)
    keys, rows = voters.keys, table.rows
    if long and "" in keys:
        cause = "the row has no voter; fill one in, or set repeats to all"
        if policy == "merge":
            raise table.sheet.error(cause, rows[keys.index("")].number, option="repeats")
    if not _repeats(voters):
        return list(range(len(rows)))
    kept: dict[str, int] = {}
    for at in reversed(range(len(keys))) if policy == "last" else range(len(keys)):
        kept.setdefault(keys[at], at)
    again = [at for at, key in enumerate(keys) if key and kept[key] != at]
    if policy is None:
        column, at = voters.columns[0], again[0]
        raise table.sheet.error(
            f"{quoted(column.cells[at])} also voted in row {rows[kept[keys[at]]].number}; "
            "set repeats to first, last, all or merge",
            rows[at].number,
            column.label,
            "repeats",
        )
    if not long or policy != "merge":
        table.sheet.notes.append(_note(policy, [rows[at].number for at in again]))
    extra = set() if policy == "all" else set(again)
    ballots = {
        at: ballot for ballot, at in enumerate(a for a in range(len(keys)) if a not in extra)
    }
    if policy == "merge":
        return [ballots[kept[key] if key else at] for at, key in enumerate(keys)]
    return [ballots.get(at, LEFT_OUT) for at in range(len(keys))]


def _could_be_voters(table: Table, question: Question, column: Column) -> bool:
    """Whether a first column under an unknown heading has voters, and not their districts."""
    if column is not table.columns[0] or column.role or column.is_stamp:
        return False
    if not column.heading or table.options.repeats or question.columns[0].role is Role.CANDIDATE:
        return True
    is_distinct = 3 * len(column.values) > 2 * column.values.total()
    return is_distinct or (not question.is_matrix and len(table.columns) == 2)


def _keyed(columns: list[Column]) -> Voters:
    def key(cells: tuple[str, ...]) -> str:
        return "\n".join(text for cell in cells if (text := folded(cell)) and text not in _UNKNOWN)

    return Voters(columns, list(map(key, zip(*(column.cells for column in columns), strict=True))))


def _repeats(voters: Voters) -> bool:
    known = list(filter(None, voters.keys))
    return len(set(known)) < len(known)


def _note(policy: str, rows: list[int]) -> str:
    fate = {
        "all": "Each counts as a voter",
        "merge": "Each is merged with that voter's first row",
    }.get(policy, f"Only a voter's {policy} row counts")
    return f"A voter is repeated in {counted(len(rows), 'row')}: {rows_named(rows)}. {fate}."
