"""Tells the columns that are candidates from those that are about the voters, by their marks."""

import re
from collections import Counter
from functools import cache
from itertools import groupby

from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import LISTING, Topic
from fairseat.formats.tables.proposal.cells import Mark
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, listed
from fairseat.formats.tables.sheet import NO_VALUE, folded, key_of

_SCORE = re.compile(r"[-+]?(10|[0-9])([.,][0-9]+)?")
_SAMPLE = 50


def is_write_in(table: Table, column: Column) -> bool:
    """Whether it is the free text that form tools put after a question's options."""
    is_other = key_of(column.name.partition("(")[0]) in words.OTHER
    is_other &= table.export.name == "LimeSurvey" or bool(column.values) or "(" in column.name
    is_text = (column.topic is Topic.DETAIL or is_other) and not column.yes
    return is_text and column.name != column.heading


def candidate_columns(table: Table, columns: list[Column]) -> list[Column]:
    """The columns that are candidates if the table has a column a candidate."""
    columns = [c for c in columns if not (is_write_in(table, c) or _is_serial(table, c))]
    marked = [column for column in columns if column.has_mostly_marks]
    if table.export.is_closed:
        return columns if marked else []
    sure = [column for column in marked if column.topic is None]
    varied = [c for c in marked if c.topic not in (None, Topic.FLAG, Topic.COUNT) and c.is_varied]
    worded = {c for c in varied if c.yes and not c.asks and (c.has_only_marks or not c.is_full)}
    is_listed = any(c.is_slot or c.topic is Topic.CANDIDATE for c in table.columns if not c.marks)
    is_bare = sum(bool(column.values) for column in sure) < 2 and len(table.rows) >= ENOUGH
    if len(worded) > 1 and is_bare and not is_listed:
        sure = [column for column in marked if column.topic is None or column in worded]
    answered, grids = [c for c in sure if c.values][:_SAMPLE], {c.question for c in sure} - {""}
    is_all_marks = all(c.has_mostly_marks for c in columns if c is not table.columns[0])
    peers = answered or (sure[:_SAMPLE] if is_all_marks and not is_listed else [])
    inside, sums = set(sure), cache(lambda: row_sums(sure))

    def is_candidate(column: Column) -> bool:
        between = sure[0].index < column.index < sure[-1].index or column.question in grids
        if column in inside or (column.topic and not column.has_mostly_marks):
            return column in inside
        if column.topic:
            is_sum = column.topic is Topic.TOTAL and adds_up(column, sums())
            is_between = between and bool(answered)
            return bool(peers) and not is_sum and _is_namesake(column, peers, between=is_between)
        if column.is_stamp or column.question in grids:
            return not column.is_stamp
        if not column.heading or column.asks or not answered or table.export.name:
            return False
        # Taken as a candidate, a column of odd marks is refused and not passed over.
        return between or (column is not table.columns[0] and _has_odd_marks(column))

    chosen = list(filter(is_candidate, columns)) if sure else []
    sums = cache(lambda: row_sums(chosen))
    return [column for column in chosen if column.has_only_marks or not adds_up(column, sums())]


def _is_serial(table: Table, column: Column) -> bool:
    """Whether the first column numbers the rows."""
    is_distinct = len(column.values) == len(column.cells) and not column.has_only_marks
    return column is table.columns[0] and column.is_numeric and (is_distinct or not column.heading)


def _has_odd_marks(column: Column) -> bool:
    if column.is_numeric:
        return all(map(_SCORE.fullmatch, column.values))
    if column.marks:
        return not column.is_full or len(column.values) < 4
    return not column.is_full and all(len(text.split()) == 1 for text in column.values)


def _is_namesake(column: Column, sure: list[Column], *, between: bool) -> bool:
    """Whether a column with a heading such as Name or Date is marked as the candidates are."""
    is_coded = column.yes <= {"1"}  # as details often are
    if is_coded and column.topic is Topic.DETAIL and words.AUXILIARY.search(column.heading):
        return False
    slips = column.values.total() - column.marks
    if column.values and (slips > (column.marks > 2 or between) or _is_unlike(column, sure)):
        return between and column.topic not in (Topic.PERSON, Topic.SERIAL, Topic.DETAIL)
    if between:
        return True
    noes = {text for c in sure for text, meant in c.meant.items() if meant is Mark.NO}
    has_their_no = noes.issuperset(column.values)
    is_any_no = column.topic is not Topic.FLAG and not any(other.is_varied for other in sure)
    if not (column.yes or (column.is_full and (has_their_no or is_any_no))):
        return False
    if column.topic is Topic.FLAG:
        is_late = column.key in words.STATES and column.index > sure[0].index
        return column.is_varied and (is_late or not is_coded)
    is_likely = column.topic in (Topic.NAME, Topic.TOTAL, Topic.COUNT, *LISTING)
    return is_likely or column.is_varied or not is_coded


def _is_unlike(column: Column, others: list[Column]) -> bool:
    """Whether its yes differs from theirs, or only one side writes its noes out."""
    styles = {style for other in others for style in other.yes}
    if column.yes and styles and styles.isdisjoint(column.yes):
        return True
    if column.is_full and column.says_no:
        return not any(other.says_no for other in others) and not all(c.is_full for c in others)
    return not (column.is_full or column.says_no) and all(c.is_full and c.says_no for c in others)


def strays(table: Table, marked: list[Column]) -> dict[Column, str]:
    """The columns that may belong to something else than the main block, each with the reason."""
    if table.export.is_closed or len(marked) < 3:
        return {}
    found, inside = {}, set(marked)
    runs = [list(run) for _, run in groupby(table.columns, inside.__contains__)]
    runs = [part for run in runs if run[0] in inside for part in _parted(run)]
    block = max(runs, key=len)
    span = range(block[0].index, block[-1].index + 1)
    commonest = Counter(style for c in block for style in c.yes).most_common(1)
    usual = [c for c in block if commonest and commonest[0][0] in c.yes][:_SAMPLE]
    for column in marked:
        others = [other for other in usual if other is not column]
        if folded(column.name) in words.VOID | words.ABSTENTIONS:
            found[column] = "may be no candidate"
        elif len(others) > 1 and column.has_only_marks and _is_unlike(column, others):
            found[column] = "is marked unlike its neighbours"
        elif len(block) > 1 and column.index not in span:
            found[column] = "is cut off from the other marks"
    return found


def _parted(run: list[Column]) -> list[list[Column]]:
    """Columns that are wholly empty may set one apart at either end."""
    first = len(run) > 2 and run[1].index - run[0].index > 1 == run[2].index - run[1].index
    last = len(run) > 2 and run[-1].index - run[-2].index > 1 == run[-2].index - run[-3].index
    return [run[:first], run[first : len(run) - last], run[len(run) - last :]]


def row_sums(columns: list[Column]) -> list[int]:
    marked = [column for column in columns if column.has_only_marks]
    yes = {text for column in marked for text in column.approving}
    return [sum(map(yes.__contains__, row)) for row in zip(*(c.cells for c in marked), strict=True)]


def adds_up(column: Column, sums: list[int]) -> bool:
    """Whether it holds the sums, but for a slip or two."""
    if not column.is_numeric:
        return NO_VALUE in column.values and column.topic is Topic.TOTAL
    right = sum((cell or "0") == str(n) for cell, n in zip(column.cells, sums, strict=False))
    return 5 * right >= (5 if column.has_only_marks else 4) * len(column.cells)


def note_doubts(table: Table, chosen: list[Column]) -> None:
    """For candidates that were found and not given."""
    inside, many = set(chosen), len(table.rows) > ENOUGH

    def tell(what: str, columns: list[Column], *, doubted: bool) -> None:
        if columns:
            note = f"{what}: {listed(columns)}. Set columns if that is wrong."
            table.sheet.note(note, doubted=doubted)

    others = [c for c in table.columns if c not in inside and c.values and not c.is_fixed]
    namesakes = [column for column in chosen if column.topic]
    is_open = any(column.is_numeric or not column.approving for column in namesakes)
    is_open |= not words.REMARKS.isdisjoint((chosen[0].key, chosen[-1].key))
    tell("Read as a candidate, though the heading has another use", namesakes, doubted=is_open)
    if written := [c for c in others if is_write_in(table, c) and not c.topic]:
        table.sheet.doubt(f"What voters wrote in {listed(written)} is not counted.")
    left = [column for column in others if column.has_only_marks and column.yes]
    is_thin = not (many and any(column.approving for column in chosen))
    unsure = [c for c in left if c.topic and (c.is_varied or is_thin)]
    alike = [column for column in unsure if not _is_unlike(column, chosen[:_SAMPLE])]
    tell("Not read as a candidate", left, doubted=bool(alike))
    is_loose = many and not (table.export.is_closed or chosen[0].question)
    ends = [chosen[0], chosen[-1]] if is_loose else []
    whys = {c: "is empty" for c in ends if not c.values and not c.topic}
    whys |= {c: "says yes in every row" for c in ends if not c.is_varied}
    whys |= {c: "may be about the voter" for c in chosen if words.ABOUT_THE_VOTER.search(c.name)}
    for why in dict.fromkeys(whys.values()):
        named = [column for column in chosen if whys.get(column) == why]
        tell(f"Read as a candidate, though it {why}", named, doubted=True)
