"""Tells whose each row is, and whether a row is a whole ballot or one approval."""

import re
from collections import Counter
from functools import cache
from itertools import groupby

from fairseat.formats.tables.follow import MERGING, filled_down, keys_of
from fairseat.formats.tables.known.words import ANONYMOUS, ONE_CHOICE, Topic
from fairseat.formats.tables.proposal.cells import is_address
from fairseat.formats.tables.proposal.questions import Question
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, lettered
from fairseat.formats.tables.sheet import folded
from fairseat_api.model.errors import quoted
from fairseat_api.model.plan import Layout


def find_voters(
    table: Table, question: Question, others: list[Column]
) -> tuple[list[Column], list[str] | None]:
    """Those of the `others` that tell voters apart and, if a row is an approval, the rows' keys."""
    options, choices = table.options, question.columns[0]
    says_long = options.repeats in MERGING or options.layout == Layout.APPROVALS
    says_long |= choices.topic is Topic.CANDIDATE and not question.is_matrix
    if (given := table.given("voters")) is None:
        given = _guessed(table, question, others, says_long=says_long)
    voters = [column for column in given if column in others]
    if (layout := options.layout or table.export.layout) or question.is_matrix:
        is_long = layout == Layout.APPROVALS
    elif is_long := len(question.columns) == 1 and not any(";" in text for text in choices.values):
        # Under a vaguer heading, one voter who comes twice may as well have voted twice.
        keys, is_plain = _keys(*voters), choices.key in ONE_CHOICE and not table.export.name
        is_long = bool(voters and says_long) or (is_plain and _often_repeats(keys))
        is_form = table.export.name and choices.topic is not Topic.CANDIDATE
        if not ((is_long and _repeats(keys)) or is_form or options.repeats or options.voters):
            _refuse_groups(
                table, choices, voters, [c for c in others if not (is_long and c in voters)]
            )
    if not is_long:
        return voters, None
    if not (keys := _keys(*voters)):
        raise table.sheet.error("no column tells whose a row is; set voters", voters=[])
    flags = [] if question.verdicts or options.verdicts else others
    for column in (column for column in flags if column.yes and column.has_only_marks):
        if len(set(zip(keys, column.cells, strict=True))) > len(set(keys)):
            cause = "the column could say yes or no to each row; set verdicts to it, or to none"
            raise table.error(cause, column, verdicts=[*lettered(column), "none"])
    return voters, keys


def _guessed(
    table: Table, question: Question, others: list[Column], *, says_long: bool
) -> list[Column]:
    others, first = (
        [c for c in others if c.is_numeric or not (c.yes and c.has_only_marks)],
        table.columns[0],
    )
    topics = [Topic.SERIAL, Topic.NAME] if says_long else [Topic.NAME]
    options = [[column] for column in others if column.topic is Topic.PERSON]
    options += [[c] for c in others if not c.topic and c.values and all(map(is_address, c.values))]
    options += [[column for column in others if column.topic is topic] for topic in topics]
    options += [[column] for column in others if column.topic is Topic.SERIAL]
    # A first column under an unknown heading may have voters, or their districts.
    is_key = not first.heading or table.options.repeats or says_long
    is_key = is_key or 3 * len(first.values) > 2 * first.values.total()
    is_key = is_key or (not question.is_matrix and len(table.columns) == 2)
    options += (
        [[first]] if is_key and first in others and not (first.topic or first.is_stamp) else []
    )
    options, keys = list(filter(None, options[:20])), cache(_keys)
    found = [option for option in options if any(keys(*option))] or options[:says_long]
    # A row's own number may come before the column that groups the rows.
    certain = [option for option in found if says_long or option[0].topic is Topic.PERSON]
    certain += [[column] for column in others if not says_long and _is_nearly_a_key(column)]
    voters = next((option for option in certain if _repeats(keys(*option))), [*found, []][0])
    if _repeats(own := keys(*voters)) and not table.options.repeats:
        rest = [column for column in others if column not in voters]
        _refuse_restarts(table, voters, rest)
        # One voter may name a candidate twice by mistake. If many do, the key is that of a group.
        pairs = set(zip(own, question.columns[0].cells, strict=True))
        if says_long and 5 * len(pairs) < 4 * len(own) - 5:
            ways = [*(lettered(*voters, column) for column in rest[:8]), lettered(*voters)]
            cause = "many of these name a candidate twice, so they may not be voters; set voters"
            raise table.error(cause, voters[0], voters=[*ways, ("none",)])
    return voters


def _keys(*columns: Column) -> list[str]:
    return keys_of([column.cells for column in columns], ANONYMOUS)


def _repeats(keys: list[str]) -> bool:
    return len(set(keys) - {""}) < len(keys) - keys.count("")


def _often_repeats(keys: list[str]) -> bool:
    again = sum(rows > 1 for key, rows in Counter(keys).items() if key)
    return again > 1 and 4 * again >= len(set(keys))


def _is_nearly_a_key(column: Column) -> bool:
    """Whether it differs in nearly all rows, as members' names and numbers do."""
    lengths, distinct = set(map(len, column.values)), len(column.values)
    if column.topic or column.is_stamp or not column.is_full or distinct < 2 * ENOUGH:
        return False
    is_key = not column.is_numeric or min(lengths) == max(lengths) > 2
    return is_key and max(lengths) < 40 and 8 * distinct >= 7 * len(column.cells)


def _refuse_groups(
    table: Table, choices: Column, voters: list[Column], others: list[Column]
) -> None:
    """Rows that share a text, and never a candidate, may well be one voter's."""
    is_single = not any(re.search("[,|\n]", text) for text in choices.values)
    for column in others if is_single and len(choices.cells) > ENOUGH else ():
        keys = _keys(column)
        is_sparse = column in voters and keys[0] and 4 * keys.count("") >= len(keys)
        keys, seen = filled_down(keys) if is_sparse else keys, dict[str, int]()
        is_once_each = 20 * len(set(zip(keys, choices.cells, strict=True))) > 19 * len(keys)
        if is_once_each and _often_repeats(keys):
            again = next(at for at, key in enumerate(keys) if seen.setdefault(key, at) < at)
            cause = f"the rows with the same {quoted(column.label)} could be one voter's; "
            cause += "set voters to it, or to none"
            long = {"layout": "approvals", "voters": lettered(column)}
            raise table.sheet.error(cause, table.rows[again].number, "", long, voters=[("none",)])
    if choices.topic is Topic.CANDIDATE and not voters:
        table.sheet.note(
            "No column tells the voters apart, so each row counts as one.", doubted=True
        )


def _refuse_restarts(table: Table, voters: list[Column], rest: list[Column]) -> None:
    """Ballots may be numbered afresh in each box or precinct."""
    for column in (c for c in rest if voters[0].is_numeric and c.is_full and not c.is_stamp):
        blocks, places = len(list(groupby(column.cells))), len(column.values)
        is_place = blocks == places or column.topic in (Topic.WORD, Topic.FLAG)
        parts = len(set(_keys(column, *voters))) > len(set(_keys(*voters)))
        if is_place and parts and 2 * places <= len(column.cells):
            cause = f"the same numbers come under more than one {quoted(column.label)}; set voters"
            ways = lettered(column, *voters), lettered(*voters)
            raise table.error(f"{cause} to both columns, or to one", voters[0], voters=ways)


def refuse_revisions(table: Table, names: Column, verdicts: Column, keys: list[str]) -> None:
    said: dict[tuple[str, str], bool] = {}
    for row, key, name, text in zip(table.rows, keys, names.cells, verdicts.cells, strict=True):
        approves = text in verdicts.approving
        if text and said.setdefault((key, folded(name)), approves) != approves:
            cause = "the voter has said both yes and no; set repeats to revise or merge"
            raise table.sheet.error(cause, row.number, verdicts.label, repeats=["revise", "merge"])
