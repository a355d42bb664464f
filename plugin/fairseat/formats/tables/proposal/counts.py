"""Finds the column that says how many voters a row stands for, or what it weighs."""

from fairseat.formats.tables.follow import GROUPED
from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.marks import is_number
from fairseat.formats.tables.proposal.matrix import named_columns
from fairseat.formats.tables.proposal.table import Column, Table, lettered, listed
from fairseat.formats.tables.sheet import NO_VALUE, key_of
from fairseat_api.model.errors import InputError, quoted


def find_counts(table: Table) -> Column | None:
    found = table.given("counts")
    if found is None:
        named = {c for name in table.options.columns for c in table.find(name, "columns")}
        named.update(c for c in named_columns(table, table.columns) if c.has_only_marks)
        found = [c for c in table.columns if c.topic is Topic.COUNT and c not in named]
        found = [column for column in found if _has_figures(column)]
        for column in found:
            if column.has_only_marks and (column.says_no or not column.is_full):
                cause = "the column could be a count or a candidate"
                raise undecided(table, column, min(column.cells), cause)
    if len(found) > 1:
        cause = f"the rows could weigh any of {listed(found)}; set counts to one, or to none"
        ideas = ({"counts": name} for name in (*(lettered([c])[0] for c in found), "none"))
        raise table.sheet.error(cause, table.header.number, "", "counts", *ideas)
    return found[0] if found else None


def undecided(table: Table, column: Column, text: str, cause: str) -> InputError:
    ideas = {"counts": "none"}, {"counts": lettered([column])[0]}
    return table.error(f"{cause}; set counts to it, or to none", column, text, "counts", *ideas)


def counts_heads(column: Column) -> bool:
    return any(word in key_of(column.heading) for word in words.HEADS)


def find_numbers(table: Table, column: Column) -> dict[str, str]:
    """The texts that the caller says are other numbers. 1,200 could be read in two ways."""
    given = {text: meaning for text in column.values if (meaning := table.meanings.of(text))}
    marks = ",." if table.sheet.delimiter == ";" or counts_heads(column) else ","
    grouped = filter(None, map(GROUPED.fullmatch, (t for t in column.values if t not in given)))
    whole = {
        g[0]: g[0].replace(g[1], "") for g in grouped if g[1] in marks and g[0].count(g[1]) == 1
    }
    for text, number in whole.items():
        cause = f"{quoted(text)} could be {number} or a fraction; set meanings to {text}={number}"
        ideas = {"meanings": whole}, {"meanings": {t: f"{n}/1000" for t, n in whole.items()}}
        raise table.error(f"{cause} or {text}={number}/1000", column, text, "meanings", *ideas)
    return {text: meaning for text, meaning in given.items() if meaning not in ("yes", "no")}


def _has_figures(column: Column) -> bool:
    """Under Votes or Voters there may also be choices, names or marks."""
    if key_of(column.heading) in ("votes", "ballots") and not column.is_numeric:
        return False
    return any(text == NO_VALUE or is_number(text.replace(" ", "")) for text in column.values)
