"""Tells whose each row is, and whether a row is a whole ballot or one approval."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from fairseat.formats.tables.follow import MERGING, filled_down, keys_of
from fairseat.formats.tables.known.words import ANONYMOUS, ONE_CHOICE, Topic
from fairseat.formats.tables.proposal.cells import is_address
from fairseat.formats.tables.proposal.questions import Question
from fairseat.formats.tables.proposal.table import BETWEEN_NAMES, ENOUGH, Column, Table, lettered
from fairseat.formats.tables.sheet import folded
from fairseat_api.model.errors import quoted
from fairseat_api.model.plan import Layout


class Voters(NamedTuple):
    columns: list[Column]
    """Those that together tell voters apart, if any do."""
    keys: list[str]
    """For each row, a text that only one voter's rows have; empty if the voter is unknown."""

    @classmethod
    def of(cls, columns: list[Column]) -> "Voters":
        return cls(columns, keys_of([column.cells for column in columns], ANONYMOUS))

    @property
    def repeats(self) -> bool:
        known = list(filter(None, self.keys))
        return len(set(known)) < len(known)


def find_voters(table: Table, question: Question, others: list[Column]) -> Voters:
    """`others` are the columns that hold neither ballots nor counts."""
    if (given := table.given("voters")) is not None:
        return Voters.of([column for column in given if column in others])
    others = [c for c in others if c.is_numeric or not (c.yes and c.has_only_marks)]
    is_long = _says_long(table, question)
    topics = [Topic.SERIAL, Topic.NAME] if is_long else [Topic.NAME]
    options = [[column] for column in others if column.topic is Topic.PERSON]
    options += [[c] for c in others if not c.topic and c.values and all(map(is_address, c.values))]
    options += [[column for column in others if column.topic is topic] for topic in topics]
    options += [[column] for column in others if column.topic is Topic.SERIAL]
    options += [[column] for column in others[:1] if _could_be_voters(table, question, column)]
    keyed = [Voters.of(columns) for columns in options[:20] if columns]
    found = [voters for voters in keyed if any(voters.keys)] or (keyed[:1] if is_long else [])
    # A row's own number may come before the column that groups the rows.
    certain = [voters for voters in found if is_long or voters.columns[0].topic is Topic.PERSON]
    certain += [Voters.of([c]) for c in others if not is_long and _is_nearly_a_key(c)]
    voters = next((voters for voters in certain if voters.repeats), [*found, Voters([], [])][0])
    if voters.repeats and not table.options.repeats:
        rest = [column for column in others if column not in voters.columns]
        _refuse_restarts(table, voters, rest)
        if is_long:
            _refuse_crowds(table, question.columns[0], voters, rest)
    return voters


def owners_of_rows(
    table: Table, question: Question, voters: Voters, others: list[Column]
) -> list[str] | None:
    """Each row's key if a row is one approval, and None if it is a whole ballot."""
    options, choices, keys = table.options, question.columns[0], voters.keys
    layout = options.layout or table.export.layout
    is_single = not question.is_matrix and len(question.columns) == 1
    if not layout and is_single and not any(";" in text for text in choices.values):
        # Under a vaguer heading, one voter who comes twice may as well have voted twice.
        is_plain = choices.key in ONE_CHOICE and not table.export.name
        if (voters.columns and _says_long(table, question)) or (is_plain and _often_repeats(keys)):
            layout, others = Layout.APPROVALS, [c for c in others if c not in voters.columns]
        is_form = table.export.name and choices.topic is not Topic.CANDIDATE
        if not ((layout and voters.repeats) or is_form or options.repeats or options.voters):
            _refuse_groups(table, choices, others, voters)
    if layout != Layout.APPROVALS:
        return None
    if not keys:
        raise table.sheet.error("no column tells whose a row is; set voters", voters=[])
    for column in [] if question.verdicts or options.verdicts else others:
        if column.yes and column.has_only_marks and column.pairs_with(keys) > len(set(keys)):
            cause = "the column could say yes or no to each row; set verdicts to it, or to none"
            raise table.error(cause, column, verdicts=[*lettered(column), "none"])
    return keys


def _says_long(table: Table, question: Question) -> bool:
    is_asked = table.options.repeats in MERGING or table.options.layout == Layout.APPROVALS
    names_one = question.verdicts is not None or question.columns[0].topic is Topic.CANDIDATE
    return is_asked or (names_one and not question.is_matrix)


def _could_be_voters(table: Table, question: Question, column: Column) -> bool:
    """Whether a first column under an unknown heading has voters, and not their districts."""
    if column is not table.columns[0] or column.topic or column.is_stamp:
        return False
    if not column.heading or table.options.repeats or _says_long(table, question):
        return True
    is_distinct = 3 * len(column.values) > 2 * column.values.total()
    return is_distinct or (not question.is_matrix and len(table.columns) == 2)


def _often_repeats(keys: list[str]) -> bool:
    again = sum(rows > 1 for key, rows in Counter(keys).items() if key)
    return again > 1 and 4 * again >= len(set(keys))


def _is_nearly_a_key(column: Column) -> bool:
    """Whether it differs in nearly all rows, as members' names and numbers do."""
    distinct = len(column.values)
    if column.topic or column.is_stamp or not column.is_full or distinct < 2 * ENOUGH:
        return False
    lengths = set(map(len, column.values))
    is_key = not column.is_numeric or min(lengths) == max(lengths) > 2
    return is_key and max(lengths) < 40 and 8 * distinct >= 7 * len(column.cells)


def _refuse_groups(table: Table, choices: Column, rest: list[Column], voters: Voters) -> None:
    """Rows that share a text, and never a candidate, may well be one voter's."""
    is_single = not any(map(BETWEEN_NAMES.search, choices.values))
    for column in rest if is_single and len(choices.cells) > ENOUGH else ():
        keys = Voters.of([column]).keys
        is_sparse = column in voters.columns and keys[0] and 4 * keys.count("") >= len(keys)
        keys, seen = filled_down(keys) if is_sparse else keys, dict[str, int]()
        if 20 * choices.pairs_with(keys) > 19 * len(keys) and _often_repeats(keys):
            again = next(at for at, key in enumerate(keys) if seen.setdefault(key, at) < at)
            cause = f"the rows with the same {quoted(column.label)} could be one voter's; "
            cause += "set voters to it, or to none"
            long = {"layout": "approvals", "voters": lettered(column)}
            raise table.sheet.error(cause, table.rows[again].number, "", long, voters=[("none",)])
    if choices.topic is Topic.CANDIDATE and not voters.columns:
        table.sheet.doubt("No column tells the voters apart, so each row counts as one.")


def _refuse_restarts(table: Table, voters: Voters, rest: list[Column]) -> None:
    """Ballots may be numbered afresh in each box or precinct."""
    for column in (
        c for c in rest if voters.columns[0].is_numeric and c.is_full and not c.is_stamp
    ):
        blocks, places = len(list(groupby(column.cells))), len(column.values)
        is_place = blocks == places or column.topic in (Topic.WORD, Topic.FLAG)
        both = Voters.of([column, *voters.columns])
        parts = len(set(both.keys)) > len(set(voters.keys))
        if is_place and parts and 2 * places <= len(column.cells):
            cause = f"the same numbers come under more than one {quoted(column.label)}; set voters"
            ways = lettered(*both.columns), lettered(*voters.columns)
            raise table.error(f"{cause} to both columns, or to one", voters.columns[0], voters=ways)


def _refuse_crowds(table: Table, choices: Column, voters: Voters, rest: list[Column]) -> None:
    """One voter may name a candidate twice by mistake. If many do, the key is that of a group."""
    if 5 * choices.pairs_with(voters.keys) < 4 * len(choices.cells) - 5:
        own = voters.columns
        ways = [*(lettered(*own, column) for column in rest[:8]), lettered(*own), ("none",)]
        cause = "many of these name a candidate twice, so they may not be voters; set voters"
        raise table.error(cause, own[0], voters=ways)


def refuse_revisions(table: Table, names: Column, verdicts: Column, keys: list[str]) -> None:
    said: dict[tuple[str, str], bool] = {}
    for row, key, name, text in zip(table.rows, keys, names.cells, verdicts.cells, strict=True):
        approves = text in verdicts.approving
        if text and said.setdefault((key, folded(name)), approves) != approves:
            cause = "the voter has said both yes and no; set repeats to revise or merge"
            raise table.sheet.error(cause, row.number, verdicts.label, repeats=["revise", "merge"])
