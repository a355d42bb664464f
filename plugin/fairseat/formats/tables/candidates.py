"""Tells the columns that are candidates from those that are about the voters."""

import re

from fairseat.formats.tables.headings import (
    LISTING,
    OTHER,
    Role,
    bracketed,
    is_question,
    key_of,
)
from fairseat.formats.tables.marks import Mark, is_number
from fairseat.formats.tables.sheet import NO_VALUE, folded
from fairseat.formats.tables.table import Column, Table

COULD_BE_NAMES = (Role.NAME, Role.WORD, Role.TOTAL, Role.COUNT, *LISTING)
_SCORE = re.compile(r"[-+]?(10|[0-9])([.,][0-9]+)?")


def is_write_in(table: Table, column: Column) -> bool:
    """Whether it is the free text that LimeSurvey puts after a question's options."""
    parts = bracketed(column.heading)
    if not parts:
        return False
    is_other = key_of(parts[1]) in OTHER and (table.tool == "LimeSurvey" or bool(column.values))
    return column.role is Role.DETAIL or (is_other and not has_yes(column))


def has_yes(column: Column) -> bool:
    return any(column.meanings.mark(text) is Mark.YES for text in column.values)


def candidate_columns(table: Table, columns: list[Column]) -> dict[Column, None]:
    """The columns that are candidates if the table has a column a candidate."""
    columns = [column for column in columns if not is_write_in(table, column)]
    free = [column for column in columns if column.role is None and not column.is_stamp]
    if table.tool == "Polis":
        return dict.fromkeys(free)
    sure = [c for c in free if c.has_mostly_marks and not _is_serial(table, c)]
    if not sure:
        return {}
    used = {folded(text) for column in sure for text in column.values}
    grids = {parts[0] for column in sure if (parts := bracketed(column.heading))}

    sums = _row_sums(sure) if any(column.role is Role.TOTAL for column in columns) else []

    def is_candidate(column: Column) -> bool:
        between = sure[0].index < column.index < sure[-1].index
        if column.role is not None:
            return not _sums_rows(column, sums) and _is_namesake(column, sure, used)
        if column.is_stamp or _is_serial(table, column):
            return False
        parts = bracketed(column.heading)
        if column.has_mostly_marks or (parts and parts[0] in grids):
            return True
        if not column.heading or is_question(column.heading) or not used or table.tool:
            return False
        # Taken as a candidate, a column of odd marks is refused and not passed over.
        return between or (column is not table.columns[0] and _has_odd_marks(column))

    return dict.fromkeys(filter(is_candidate, columns))


def _is_serial(table: Table, column: Column) -> bool:
    """Whether the first column numbers the rows."""
    if column is not table.columns[0] or not column.is_numeric:
        return False
    distinct = len(column.values) == len(column.cells)
    return not column.heading or (distinct and not column.has_only_marks)


def _has_odd_marks(column: Column) -> bool:
    if column.is_numeric:
        return all(map(_SCORE.fullmatch, column.values))
    is_sparse = column.values.total() < len(column.cells)
    if column.marks:
        return is_sparse or len(column.values) < 4
    return is_sparse and all(len(text.split()) == 1 for text in column.values)


def _is_namesake(column: Column, sure: list[Column], used: set[str]) -> bool:
    """Whether a column with a heading such as Name or Total is marked as the candidates are."""
    if column.role not in COULD_BE_NAMES or not column.has_mostly_marks:
        return False
    if sure[0].index < column.index < sure[-1].index:
        return bool(used)
    if not column.values or not column.has_only_marks:
        return False
    if not column.is_numeric:
        return has_yes(column) or used.issuperset(map(folded, column.values))
    if not any(map(is_number, used)) or column.role is Role.COUNT:
        return column.role is Role.COUNT and any(map(is_number, used))
    return column.role is not Role.WORD or (column.index > sure[0].index and "0" in column.values)


def _row_sums(candidates: list[Column]) -> list[str]:
    yes = {t for c in candidates for t in c.values if c.meanings.mark(t) is Mark.YES}
    rows = zip(*(candidate.cells for candidate in candidates), strict=True)
    return [str(sum(map(yes.__contains__, cells))) for cells in rows]


def _sums_rows(column: Column, sums: list[str]) -> bool:
    if column.role is not Role.TOTAL or not column.values:
        return False
    return NO_VALUE in column.values or [cell or "0" for cell in column.cells] == sums
