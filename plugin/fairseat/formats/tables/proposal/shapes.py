"""Stops at a table whose rows are candidates, and not voters."""

import re

from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.cells import topic_of
from fairseat.formats.tables.proposal.rows import are_coded
from fairseat.formats.tables.proposal.table import ENOUGH, Table
from fairseat.formats.tables.sheet import folded, key_of

_NUMBERED = re.compile(r"(\D*?)[ #_]*+[0-9]{1,6}")


def check_shape(table: Table) -> None:
    (first, *rest), rows, names = table.columns, len(table.rows), table.options.candidates
    if len(first.values) < rows:
        return
    is_figures = all(c.is_numeric or c.topic in (Topic.COUNT, Topic.TOTAL) for c in rest)
    is_figures &= any(c.topic in (Topic.COUNT, Topic.TOTAL, Topic.CHOICES) for c in rest)
    if first.topic is Topic.CANDIDATE and is_figures and sum(c.has_only_marks for c in rest) < 2:
        cause = "these are the candidates' totals, which do not tell who approved whom"
        raise table.error(cause).of_no_ballots()
    marked = [column for column in rest if column.has_mostly_marks and column.topic is None]
    is_named = first.marks < 2 and not (first.is_stamp or first.is_numeric or table.export.name)
    if len(marked) < max(2, len(rest) - 2) or not is_named:
        return
    is_wide = len(marked) > max(rows, ENOUGH)
    stems = {(match := _NUMBERED.fullmatch(c.heading)) and key_of(match[1]) for c in marked}
    stem = stems.pop() if len(stems) == 1 else None
    is_turned = stem in ("v", "b") or topic_of(stem or "") in (Topic.PERSON, Topic.SERIAL)
    is_turned |= is_wide and stem == "" and first.topic is not Topic.PERSON
    sides = (first.values, table.headings.cells) if names else ((), ())
    down, across = (len({*map(folded, names)} & {*map(folded, side)}) for side in sides)
    if down > across if names else is_turned or first.topic is Topic.CANDIDATE:
        cause = "the rows are candidates, it seems; set layout to transposed, or else to marks"
        raise table.error(cause, layout=["transposed", "marks"])
    if is_wide and len(marked) >= 2 * rows and not (names or are_coded(first.values)):
        note = "Read each of the few rows as a voter. Set layout if they are not."
        table.sheet.doubt(note)
