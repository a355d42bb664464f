"""Tells whose each row is, and whether a row is a whole ballot or one approval."""

from collections import Counter
from itertools import groupby

from fairseat.formats.tables.follow import MERGING, filled_down
from fairseat.formats.tables.known.words import ONE_CHOICE, Topic
from fairseat.formats.tables.proposal.cells import BETWEEN_NAMES, is_address
from fairseat.formats.tables.proposal.questions import Question
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, lettered
from fairseat_api.model.errors import quoted
from fairseat_api.model.plan import Layout


def find_voters(table: Table, question: Question, others: list[Column]) -> list[Column]:
    """Those of the columns without ballots or counts that together tell voters apart."""
    if (given := table.given("voters")) is not None:
        return [column for column in given if column in others]
    others = [c for c in others if c.is_numeric or not (c.yes and c.has_only_marks)]
    is_long = _says_long(table, question)
    topics = [Topic.SERIAL, Topic.NAME] if is_long else [Topic.NAME]
    ways = [[column] for column in others if column.topic is Topic.PERSON]
    ways += [[c] for c in others if not c.topic and c.values and all(map(is_address, c.values))]
    ways += [[column for column in others if column.topic is topic] for topic in topics]
    ways += [[column] for column in others if column.topic is Topic.SERIAL]
    ways += [[column] for column in others[:1] if _could_be_voters(table, question, column)]
    ways = list(filter(None, ways[:20]))
    found = [way for way in ways if any(table.keys(*way))] or (ways[:1] if is_long else [])
    # A row's own number may come before the column that groups the rows.
    certain = [way for way in found if is_long or way[0].topic is Topic.PERSON]
    certain += [[column] for column in others if not is_long and _is_nearly_a_key(column)]
    voters = next((way for way in certain if _repeated(table.keys(*way))), [*found, []][0])
    if _repeated(table.keys(*voters)) and not table.options.repeats:
        _refuse_shared(table, voters, others, question.columns[0] if is_long else None)
    return voters


def are_long(table: Table, question: Question, voters: list[Column], others: list[Column]) -> bool:
    """Whether the rows are each one approval."""
    options, choices, keys = table.options, question.columns[0], table.keys(*voters)
    layout = options.layout or table.export.layout
    is_single = not question.is_matrix and len(question.columns) == 1
    if not layout and is_single and not any(";" in text for text in choices.values):
        # Under a vaguer heading, one voter who comes twice may as well have voted twice.
        is_plain = choices.key in ONE_CHOICE and not table.export.name
        if (voters and _says_long(table, question)) or (is_plain and _often_repeats(keys)):
            layout, others = Layout.APPROVALS, [c for c in others if c not in voters]
        is_form = table.export.name and choices.topic is not Topic.CANDIDATE
        if not ((layout and _repeated(keys)) or is_form or options.repeats or options.voters):
            _refuse_groups(table, choices, others, voters)
    if layout == Layout.APPROVALS and not voters:
        raise table.sheet.error("no column tells whose a row is; set voters", voters=[])
    if layout == Layout.APPROVALS and not (question.verdicts or options.verdicts):
        for column in (c for c in others if c.yes and c.has_only_marks and c.splits(keys)):
            cause = "the column could say yes or no to each row; set verdicts to it, or to none"
            raise table.error(cause, column, verdicts=[*lettered(column), "none"])
    return layout == Layout.APPROVALS


def _says_long(table: Table, question: Question) -> bool:
    is_asked = table.options.repeats in MERGING or table.options.layout == Layout.APPROVALS
    names_one = question.verdicts is not None or question.columns[0].topic is Topic.CANDIDATE
    return is_asked or (names_one and not question.is_matrix)


def _could_be_voters(table: Table, question: Question, column: Column) -> bool:
    """Whether a first column under an unknown heading has voters, and not their districts."""
    is_meant = not column.heading or table.options.repeats or _says_long(table, question)
    is_distinct = 3 * len(column.values) > 2 * column.values.total()
    is_likely = is_meant or is_distinct or (not question.is_matrix and len(table.columns) == 2)
    return bool(is_likely) and column is table.columns[0] and not (column.topic or column.is_stamp)


def _repeated(keys: list[str]) -> int:
    return sum(rows > 1 for key, rows in Counter(keys).items() if key)


def _often_repeats(keys: list[str]) -> bool:
    return _repeated(keys) >= max(2, len(set(keys)) / 4)


def _is_nearly_a_key(column: Column) -> bool:
    """Whether it differs in nearly all rows, as members' names and numbers do."""
    lengths = set(map(len, column.values))
    if column.topic or column.is_stamp or not column.is_full or len(column.values) < 2 * ENOUGH:
        return False
    is_key = not column.is_numeric or min(lengths) == max(lengths) > 2
    return is_key and max(lengths) < 40 and 8 * len(column.values) >= 7 * len(column.cells)


def _refuse_groups(table: Table, choices: Column, rest: list[Column], voters: list[Column]) -> None:
    """Rows that share a text, and never a candidate, may well be one voter's."""
    is_single = sum(map(len, map(BETWEEN_NAMES.split, choices.values))) <= len(choices.parts)
    rest = [c for c in rest if c in voters] if voters and voters[0].topic is Topic.PERSON else rest
    for column in rest if is_single and len(choices.cells) > ENOUGH else ():
        keys, seen = table.keys(column), dict[str, int]()
        keys = filled_down(keys) if column in voters and keys[0] else keys
        is_numbered = column in voters and column.is_numeric
        repeats = _repeated(keys) > 1 if is_numbered else _often_repeats(keys)
        if repeats and 20 * choices.pairs_with(keys) > 19 * len(keys):
            again = next(at for at, key in enumerate(keys) if seen.setdefault(key, at) < at)
            cause = f"the rows with the same {quoted(column.label)} could be one voter's; "
            cause += "set voters to it, or to none"
            fill = None if column.is_full else "fill"
            long = {"layout": "approvals", "voters": lettered(column), "repeats": fill}
            raise table.sheet.error(cause, table.rows[again].number, "", long, voters=[("none",)])
    if choices.topic is Topic.CANDIDATE and not voters:
        table.sheet.doubt("No column tells the voters apart, so each row counts as one.")


def _refuse_shared(table: Table, key: list[Column], rest: list[Column], of: Column | None) -> None:
    """A key is no voter's if it starts afresh in each box, or often comes twice with one name."""
    keys, rest = table.keys(*key), [column for column in rest if column not in key]
    places = [c for c in rest if key[0].is_numeric and _is_place(c, key[0]) and c.splits(keys)]
    if places or (of and 5 * of.pairs_with(keys) < 4 * len(keys) - 5):
        ways = [*(lettered(*key, c) for c in places or rest[:8]), lettered(*key), ("none",)]
        why = f"come under more than one {quoted(places[0].label)}" if places else "repeat a name"
        cause = f"many of these {why}, so they may not be voters; set voters"
        raise table.error(cause, key[0], voters=ways)


def _is_place(column: Column, key: Column) -> bool:
    is_few = column.is_full and not column.is_stamp and 2 * len(column.values) <= len(column.cells)
    is_named = column.index < key.index or column.topic in (Topic.WORD, Topic.FLAG)
    return is_few and (is_named or len(list(groupby(column.cells))) == len(column.values))


def refuse_revisions(table: Table, names: Column, verdicts: Column, keys: list[str]) -> None:
    said: dict[tuple[str, str], bool] = {}
    for row, pair in zip(table.rows, zip(keys, table.keys(names), strict=True), strict=True):
        approves = (text := row.cell(verdicts.index)) in verdicts.approving
        if text and said.setdefault(pair, approves) != approves:
            cause = "the voter has said both yes and no; set repeats to revise or merge"
            raise table.sheet.error(cause, row.number, verdicts.label, repeats=["revise", "merge"])
