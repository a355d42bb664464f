"""Finds and reads the column that says how many voters a row stands for, or what it weighs."""

import math
import re
from fractions import Fraction

from fairseat.formats.tables.headings import Role, key_of
from fairseat.formats.tables.marks import is_number
from fairseat.formats.tables.sheet import NO_VALUE, folded
from fairseat.formats.tables.table import Column, Table, listed
from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.numbers import exact
from fairseat_api.model.profile import MAX_WEIGHT

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '\u202f])[0-9]{3}(?:\1[0-9]{3})*+")
_HEADS = ("count", "voters", "ballots", "multiplicity", "frequency", "anzahl")


def find_counts(table: Table) -> Column | None:
    wanted = table.options.counts
    if wanted and folded(wanted) == "none":
        return None
    if wanted:
        found = table.find(wanted, "counts")
    else:
        named = {c for name in table.options.columns for c in table.find(name, "columns")}
        found = [c for c in table.columns if c.role is Role.COUNT and c not in named]
        found = [column for column in found if _has_figures(column)]
        for column in found:
            _refuse_marks(table, column)
    if len(found) > 1:
        cause = f"the rows could weigh any of {listed(found)}; set counts to one, or to none"
        raise table.sheet.error(cause, table.header.row.number, option="counts")
    return found[0] if found else None


def counts_heads(column: Column) -> bool:
    """Whether a row stands for several voters, and not for one with more say."""
    return any(word in key_of(column.heading) for word in _HEADS)


def read_counts(table: Table, column: Column) -> tuple[list[int], int]:
    """Each row's whole weight, and the factor that made the weights whole."""
    numbers = {text: _number(table, column, text) for text in dict.fromkeys(column.cells)}
    scale = 1
    for text, number in numbers.items():
        scale = math.lcm(scale, number.denominator)
        if scale > MAX_WEIGHT:
            raise table.error("the weight has too many digits", column, text)
    weights = {text: int(number * scale) for text, number in numbers.items()}
    for text, weight in weights.items():
        if weight > MAX_WEIGHT:
            scaling = f" once multiplied by {scale} to make all weights whole" if scale > 1 else ""
            raise table.error(f"the count is over 2^64 - 1{scaling}", column, text)
    if scale > 1:
        table.sheet.notes.append(f"Weights are multiplied by {scale} to make them whole.")
    return list(map(weights.__getitem__, column.cells)), scale


def _has_figures(column: Column) -> bool:
    """Under Votes or Voters there may also be choices, names or marks."""
    if key_of(column.heading) in ("votes", "ballots") and not column.is_numeric:
        return False
    return any(text == NO_VALUE or is_number(text.replace(" ", "")) for text in column.values)


def _refuse_marks(table: Table, column: Column) -> None:
    if column.has_only_marks and "0" in column.values:
        cause = "the column could be a count or a candidate; set counts to it, or to none"
        raise table.error(cause, column, "0", "counts")


def _number(table: Table, column: Column, text: str) -> Fraction:
    plain = table.meanings.of(text) or text
    if grouped := _GROUPED.fullmatch(plain):
        mark = grouped[1]
        if plain.count(mark) > 1 or mark not in ",.":
            plain = plain.replace(mark, "")
        elif mark == "," or table.sheet.separator == ";" or counts_heads(column):
            whole = plain.replace(mark, "")
            cause = f"{quoted(text)} could be {whole} or a fraction; set meanings to {text}={whole}"
            raise table.error(f"{cause} or {text}={whole}/1000", column, text, "meanings")
    if not text:
        raise table.error("the count is missing", column, text)
    try:
        number = exact(plain.replace(",", "."), "the count")
    except InputError:
        raise table.error(f"the count must be a number, not {quoted(text)}", column, text) from None
    if number < 0:
        raise table.error("the count is negative", column, text)
    return number
