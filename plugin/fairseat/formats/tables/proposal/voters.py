"""Tells whose each row is, and whether a row is a whole ballot or one approval."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from fairseat.formats.tables.follow import MERGING, filled_down, keys_of
from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.candidates import ENOUGH
from fairseat.formats.tables.proposal.marks import is_address
from fairseat.formats.tables.proposal.questions import Question
from fairseat.formats.tables.proposal.table import Column, Table, lettered
from fairseat.formats.tables.sheet import key_of
from fairseat_api.model.errors import quoted
from fairseat_api.model.plan import Layout


class Voters(NamedTuple):
    columns: list[Column]
    """Those that together tell voters apart, if any do."""
    keys: list[str]
    """For each row, a text that only one voter's rows have; empty if the voter is unknown."""

    @classmethod
    def of(cls, columns: list[Column]) -> "Voters":
        return cls(columns, keys_of([column.cells for column in columns], words.ANONYMOUS))

    @property
    def repeats(self) -> bool:
        known = list(filter(None, self.keys))
        return len(set(known)) < len(known)


def find_voters(table: Table, question: Question, others: list[Column]) -> Voters:
    """`others` are the columns that hold neither ballots nor counts."""
    if (given := table.given("voters")) is not None:
        return Voters.of([column for column in given if column in others])
    others = [c for c in others if c.is_numeric or not (c.yes and c.has_only_marks)]
    names_one = _says_long(table, question)
    topics = [Topic.SERIAL, Topic.NAME] if names_one else [Topic.NAME]
    options = [[column] for column in others if column.topic is Topic.PERSON]
    options += [[c] for c in others if not c.topic and c.values and all(map(is_address, c.values))]
    options += [[column for column in others if column.topic is topic] for topic in topics]
    options += [[column] for column in others if column.topic is Topic.SERIAL]
    options += [[c] for c in others[:1] if _could_be_voters(table, question, c)]
    keyed = [Voters.of(columns) for columns in options[:20] if columns]
    found = [voters for voters in keyed if any(voters.keys)] or (keyed[:1] if names_one else [])
    # A row's own number may come before the column that groups the rows.
    certain = [v for v in found if names_one or v.columns[0].topic is Topic.PERSON]
    certain += [
        Voters.of([column]) for column in others if not names_one and _is_nearly_a_key(column)
    ]
    voters = next((voters for voters in certain if voters.repeats), [*found, Voters([], [])][0])
    if voters.repeats and not table.options.repeats:
        _refuse_restarts(table, voters, others)
        if names_one:
            _refuse_crowds(table, question.columns[0], voters, others)
    return voters


def is_row_an_approval(
    table: Table, question: Question, voters: Voters, others: list[Column]
) -> bool:
    column, layout = question.columns[0], table.options.layout or table.export.layout
    if layout or question.is_matrix or len(question.columns) > 1:
        return layout == Layout.APPROVALS
    if any(";" in text for text in column.values):
        return False
    if voters.columns and _says_long(table, question):
        return True
    # Under a vaguer heading, one voter who comes twice may as well have voted twice.
    is_plain = key_of(column.heading) in words.ONE_CHOICE and not table.export.name
    if is_plain and _often_repeats(voters.keys):
        return True
    is_form = table.export.name and column.topic is not Topic.CANDIDATE
    if not (is_form or table.options.repeats or table.options.voters):
        _refuse_groups(table, column, voters, others)
    return False


def _says_long(table: Table, question: Question) -> bool:
    options = table.options
    is_asked = options.repeats in MERGING or options.layout == Layout.APPROVALS
    return is_asked or (question.columns[0].topic is Topic.CANDIDATE and not question.is_matrix)


def _often_repeats(keys: list[str]) -> bool:
    again = sum(rows > 1 for key, rows in Counter(keys).items() if key)
    return again > 1 and 4 * again >= len(set(keys))


def _refuse_groups(table: Table, choices: Column, voters: Voters, others: list[Column]) -> None:
    """Rows that share a text, and never a candidate, may well be one voter's."""
    for column in others if len(choices.cells) > ENOUGH else ():
        keys = Voters.of([column]).keys
        is_sparse = column in voters.columns and keys[0] and 4 * keys.count("") >= len(keys)
        keys = filled_down(keys) if is_sparse else keys
        is_once_each = len(set(zip(keys, choices.cells, strict=True))) == len(keys)
        if (
            is_once_each
            and _often_repeats(keys)
            and not any("," in text for text in choices.values)
        ):
            long = {"layout": "approvals", "voters": lettered([column])}
            cause = (
                f"the rows with the same {quoted(column.label)} could be one voter's; set voters"
            )
            firsts: dict[str, int] = {}
            row = next(
                r.number
                for r, k in zip(table.rows, keys, strict=True)
                if firsts.setdefault(k, r.number) < r.number
            )
            raise table.sheet.error(
                f"{cause} to it, or to none", row, "", "voters", long, {"voters": ("none",)}
            )
    if choices.topic is Topic.CANDIDATE:
        table.sheet.doubt("No column tells the voters apart, so each row counts as one.")


def _refuse_restarts(table: Table, voters: Voters, others: list[Column]) -> None:
    """Ballots may be numbered afresh in each box or precinct."""
    for column in (c for c in others if c not in voters.columns and not c.is_stamp and c.is_full):
        blocks, both = len(list(groupby(column.cells))), Voters.of([column, *voters.columns])
        is_place = blocks == len(column.values) or column.topic in (Topic.WORD, Topic.FLAG)
        parts = len(set(both.keys)) > len(set(voters.keys)) and 2 * len(column.values) <= len(
            both.keys
        )
        if is_place and parts and voters.columns[0].is_numeric:
            cause = f"the same numbers come under more than one {quoted(column.label)}; set voters"
            ideas = ({"voters": lettered(option.columns)} for option in (both, voters))
            place = table.header.number, voters.columns[0].label
            raise table.sheet.error(f"{cause} to both columns, or to one", *place, "voters", *ideas)


def _refuse_crowds(table: Table, choices: Column, voters: Voters, others: list[Column]) -> None:
    """One voter may name a candidate twice by mistake. If many do, the key is that of a group."""
    if 5 * len(set(zip(voters.keys, choices.cells, strict=True))) < 4 * len(voters.keys) - 5:
        rest = [column for column in others if column not in voters.columns]
        keys = [*([*voters.columns, column] for column in rest[:8]), voters.columns]
        ideas = ({"voters": key} for key in (*map(lettered, keys), ("none",)))
        cause = "many of these name a candidate twice, so they may not be voters; set voters"
        raise table.sheet.error(
            cause, table.header.number, voters.columns[0].label, "voters", *ideas
        )


def _is_nearly_a_key(column: Column) -> bool:
    """Whether it differs in nearly all rows, as members' names and numbers do."""
    texts = list(column.values)
    if column.topic or column.is_stamp or not column.is_full or len(texts) < 2 * ENOUGH:
        return False
    is_key = len(set(map(len, texts))) == 1 and len(texts[0]) > 2 if column.is_numeric else True
    return is_key and max(map(len, texts)) < 40 and 8 * len(texts) >= 7 * len(column.cells)


def _could_be_voters(table: Table, question: Question, column: Column) -> bool:
    """Whether a first column under an unknown heading has voters, and not their districts."""
    if column is not table.columns[0] or column.topic or column.is_stamp:
        return False
    if not column.heading or table.options.repeats or _says_long(table, question):
        return True
    is_distinct = 3 * len(column.values) > 2 * column.values.total()
    return is_distinct or (not question.is_matrix and len(table.columns) == 2)
