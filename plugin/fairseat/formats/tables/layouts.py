"""Makes a profile of one sheet, in whichever layout it has."""

import numpy as np

from fairseat.formats.files.source import Account, counted, shown
from fairseat.formats.tables.counts import counts_heads, find_counts, read_counts
from fairseat.formats.tables.headings import Role
from fairseat.formats.tables.lists import read_lists
from fairseat.formats.tables.matrix import read_matrix
from fairseat.formats.tables.names import Approvals
from fairseat.formats.tables.questions import Question, find_question
from fairseat.formats.tables.sheet import Sheet
from fairseat.formats.tables.table import Column, Table, listed, rows_named
from fairseat.formats.tables.voters import (
    LEFT_OUT,
    ballots_of_rows,
    find_voters,
    is_row_an_approval,
)
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions


def read_ballots(sheet: Sheet, options: ReadOptions) -> tuple[Profile, Account]:
    table = Table(sheet, options)
    _refuse_tally(table)
    counts = find_counts(table)
    question = find_question(table, counts)
    used = {*question.columns, question.verdicts, counts}
    others = [column for column in table.columns if column not in used]
    voters = find_voters(table, question, others)
    long = is_row_an_approval(table, question, voters)
    if not question.is_matrix:
        approvals = read_lists(table, question, single=long)
    elif options.top_ranks:
        raise sheet.error("top_ranks applies to lists, and not to marks", option="top_ranks")
    else:
        approvals = read_matrix(table, question)
    ballots = ballots_of_rows(table, voters, long=long)
    weights, scale = None, 1
    if counts:
        if voters.columns:
            _refuse_row_sums(table, counts, approvals)
        weights, scale = _weights(table, counts, ballots)
    if not others and not counts:
        _note_emptied(table)
    ignored = [column for column in others if not (long and column in voters.columns)]
    if figures := [c for c in ignored if c.is_numeric and not c.role and c.index and not counts]:
        sheet.notes.append(f"Each voter weighs 1. Set counts if weights are in {listed(figures)}.")
    account = Account(
        _layout(table, question, long=long),
        ignored=[column.label for column in ignored],
        weighted=counts is not None and (scale > 1 or not counts_heads(counts)),
    )
    return _profile(approvals, ballots, weights, scale), account


def _profile(
    approvals: Approvals, ballots: list[int], weights: list[int] | None, scale: int
) -> Profile:
    owners = np.array(ballots)[approvals.rows]
    order = np.argsort(owners, kind="stable")[np.count_nonzero(owners == LEFT_OUT) :]
    offsets = np.searchsorted(owners[order], np.arange(max(ballots) + 2))
    approved = approvals.candidates[order]
    return Profile(approvals.names, offsets, approved, weights, weight_scale=scale)


def _weights(table: Table, column: Column, ballots: list[int]) -> tuple[list[int], int]:
    of_rows, scale = read_counts(table, column)
    weights: dict[int, int] = {}
    for row, ballot, weight in zip(table.rows, ballots, of_rows, strict=True):
        if ballot != LEFT_OUT and weights.setdefault(ballot, weight) != weight:
            first = table.rows[ballots.index(ballot)].number
            cause = f"the voter has another weight in row {first}"
            raise table.sheet.error(cause, row.number, column.label)
    if not any(weights.values()):
        raise table.sheet.error("every count is 0", column=column.label)
    table.sheet.notes.append(f"Each ballot weighs its number in column {shown(column.label)}.")
    return list(weights.values()), scale


def _refuse_tally(table: Table) -> None:
    """A sheet of results has a row a candidate, with only numbers beside it."""
    first, *rest = table.columns
    is_figures = all(c.is_numeric or c.role in (Role.COUNT, Role.TOTAL) for c in rest)
    has_totals = any(column.role in (Role.COUNT, Role.TOTAL, Role.CHOICES) for column in rest)
    is_once_each = len(first.values) == len(table.rows)
    if first.role is Role.CANDIDATE and is_figures and has_totals and is_once_each:
        cause = "these are the candidates' totals, which do not tell who approved whom"
        if not table.options.columns:
            raise table.sheet.no_ballots(cause, table.header.row.number)


def _refuse_row_sums(table: Table, counts: Column, approvals: Approvals) -> None:
    sums = np.bincount(approvals.rows, minlength=len(table.rows)).tolist()
    if not table.options.counts and max(sums) > 1 and tuple(map(str, sums)) == counts.cells:
        cause = (
            "the column could weigh the rows or add up their marks; set counts to it, or to none"
        )
        raise table.error(cause, counts, counts.cells[0], "counts")


def _note_emptied(table: Table) -> None:
    """With nothing but marks in a row, a blank ballot looks like a blank row."""
    if rows := [row for row in table.sheet.emptied if row > table.header.row.number]:
        table.sheet.notes.append(
            f"Ignored {counted(len(rows), 'empty row')}: {rows_named(rows)}. "
            "To count as a blank ballot, a row needs a voter or a no."
        )


def _layout(table: Table, question: Question, *, long: bool) -> str:
    tool = table.tool
    headings = table.header.headings
    if question.is_matrix and not headings[0] and not headings[-1] and not table.sheet.name:
        is_padded = table.columns[0].index > 0 or table.columns[0].is_numeric
        tool = tool if is_padded else "Framadate"
    kind = f"a {tool} export" if tool else "a table"
    if question.is_matrix:
        layout = f"a column a {'statement' if tool == 'Polis' else 'candidate'}"
    elif long:
        layout = "a row an approval"
    else:
        layout = f"each voter's choices in {listed(question.columns)}"
    place = f" in sheet {shown(table.sheet.name)}" if table.sheet.name else ""
    return f"{kind}{place} with {layout}"
