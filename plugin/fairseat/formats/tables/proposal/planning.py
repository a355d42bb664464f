"""Puts together the plan for one sheet, and says what it found."""

import re
from dataclasses import replace

from fairseat.formats.files.source import Account, counted, shown
from fairseat.formats.tables.known import words
from fairseat.formats.tables.proposal.candidates import ENOUGH, adds_up, note_doubts, row_sums
from fairseat.formats.tables.proposal.counts import (
    counts_heads,
    find_counts,
    find_numbers,
    undecided,
)
from fairseat.formats.tables.proposal.lists import find_lists
from fairseat.formats.tables.proposal.matrix import find_candidates, find_marks
from fairseat.formats.tables.proposal.oddities import check_ends, refuse_tally, refuse_transposed
from fairseat.formats.tables.proposal.questions import Question, find_question
from fairseat.formats.tables.proposal.table import Column, Table, lettered, listed
from fairseat.formats.tables.proposal.voters import find_voters, is_row_an_approval
from fairseat.formats.tables.sheet import NO_DELIMITER, Sheet, folded, rows_named
from fairseat_api.model.plan import Layout, Plan, PlannedColumn, Role
from fairseat_api.model.read_options import ReadOptions


def propose(sheet: Sheet, options: ReadOptions) -> tuple[Plan, Account]:
    if len(set(map(folded, options.candidates))) < len(options.candidates):
        raise sheet.error("candidates lists a name twice", option="candidates")
    table = Table(sheet, options)
    if not (options.columns or options.layout):
        refuse_tally(table)
        refuse_transposed(table)
    counts = find_counts(table)
    question = _question(table, counts)
    used = {*question.columns, question.verdicts, counts}
    others = [column for column in table.columns if column not in used]
    voters = find_voters(table, question, others)
    is_long = is_row_an_approval(table, question, voters, others)
    if is_long and not (question.verdicts or options.verdicts):
        _refuse_verdicts(table, voters.keys, others)
    plan, places = _meanings(table, question, voters.keys if is_long else None)
    if counts:
        _refuse_row_sums(table, question, counts, is_keyed=bool(voters.columns))
    _note_unused(table, [c for c in others if c not in voters.columns], is_weighed=bool(counts))
    if not (others or counts):
        _note_emptied(table)
    roles = dict.fromkeys(question.columns, Role.IGNORED if places else Role.CHOICES)
    roles |= dict.fromkeys(places, Role.CANDIDATE) | dict.fromkeys(voters.columns, Role.VOTER)
    roles |= {c: role for c, role in ((counts, Role.COUNT), (question.verdicts, Role.VERDICT)) if c}
    ballots = {row.number for row in table.rows}
    keys = {folded(text) for column in voters.columns for text in column.values}
    plan = replace(
        plan,
        sheet=sheet.name,
        delimiter=sheet.delimiter.replace(NO_DELIMITER, ""),
        header=table.header_rows,
        columns=tuple(
            PlannedColumn(c.index, c.label, roles.get(c, Role.IGNORED), places.get(c))
            for c in table.columns
        ),
        skipped=tuple(row.number for row in table.header.body if row.number not in ballots),
        numbers=find_numbers(table, counts) if counts else {},
        anonymous=tuple(sorted(keys & words.ANONYMOUS)),
        repeats=options.repeats or table.export.repeats or ("merge" if is_long else None),
        top_ranks=options.top_ranks,
        decimals=options.decimals,
    )
    unused = (Role.IGNORED,) if is_long else (Role.IGNORED, Role.VOTER)
    ignored = [column.heading for column in plan.columns if column.role in unused]
    is_weighted = counts is not None and not counts_heads(counts)
    return plan, Account(_described(table, question, plan), ignored, is_weighted)


def _question(table: Table, counts: Column | None) -> Question:
    """Finds the question, and leaves the table with only the rows that answer it."""
    keys = table.given("voters") if table.options.voters else None
    question = find_question(table, [*filter(None, [counts]), *(keys or ())])
    own = {column.index for column in question.columns}
    absent = (row for row in table.rows if not any(map(row.cell, own)))
    if table.export.has_styles and table.leave_out(absent, "without the question", "ballot"):
        table.fill_columns()
        return question._replace(columns=[c for c in table.columns if c.index in own])
    if not table.export.is_closed:
        check_ends(table, question)
    return question


def _meanings(
    table: Table, question: Question, voters: list[str] | None
) -> tuple[Plan, dict[Column, int]]:
    """The part of the plan that is about the cells, and each marked column's candidate."""
    options = table.options
    if not question.is_matrix:
        if voters is not None and not voters:
            raise table.sheet.error("no column tells whose a row is; set voters", option="voters")
        candidates, names, separator = find_lists(table, question.columns, voters)
        marks = find_marks(table, [question.verdicts]) if question.verdicts else {}
        if question.verdicts and voters and not (options.repeats or table.export.repeats):
            _refuse_revisions(table, question.columns[0], question.verdicts, voters, marks)
        layout = Layout.LISTS if voters is None else Layout.APPROVALS
        plan = Plan(layout=layout, candidates=tuple(candidates), marks=marks)
        return replace(plan, names=names, separator=separator), {}
    if option := "top_ranks" if options.top_ranks else "verdicts" if question.verdicts else "":
        raise table.sheet.error(f"{option} applies to lists, and not to marks", option=option)
    candidates, places = find_candidates(table, question.columns)
    if not (options.columns or options.candidates):
        note_doubts(table, question.columns)
    layout, marks = Layout(options.layout or Layout.MARKS), find_marks(table, list(places))
    return Plan(layout=layout, candidates=tuple(candidates), marks=marks), places


def _refuse_verdicts(table: Table, voters: list[str], others: list[Column]) -> None:
    for column in (c for c in others if c.yes and c.has_only_marks):
        if len(set(zip(voters, column.cells, strict=False))) > len(set(voters)):
            cause = "the column could say yes or no to each row; set verdicts to it, or to none"
            ideas = {"verdicts": lettered([column])[0]}, {"verdicts": "none"}
            raise table.sheet.error(cause, table.header.number, column.label, "verdicts", *ideas)


def _refuse_revisions(
    table: Table, names: Column, verdicts: Column, voters: list[str], marks: dict[str, bool]
) -> None:
    said: dict[tuple[str, str], bool] = {}
    for row, voter, name, text in zip(table.rows, voters, names.cells, verdicts.cells, strict=True):
        if text and said.setdefault((voter, folded(name)), marks[text]) != marks[text]:
            cause = "the voter has said both yes and no; set repeats to revise or merge"
            ideas = {"repeats": "revise"}, {"repeats": "merge"}
            raise table.sheet.error(cause, row.number, verdicts.label, "repeats", *ideas)


def _refuse_row_sums(table: Table, question: Question, counts: Column, *, is_keyed: bool) -> None:
    """A table of counted ballots has no voters, and has each ballot once."""
    rows = list(zip(*(column.cells for column in question.columns), strict=True))
    if table.given("counts") is None and (is_keyed or len(set(rows)) < len(rows) > ENOUGH):
        sizes = (len(re.findall(r"[^;,|\s][^;,|]*+", ";".join(row))) for row in rows)
        sums = row_sums(question.columns) if question.is_matrix else list(sizes)
        if max(sums) > 1 and adds_up(counts, sums):
            cause = "the column could weigh the rows or add up their marks"
            raise undecided(table, counts, counts.cells[0], cause)


def _note_unused(table: Table, unused: list[Column], *, is_weighed: bool) -> None:
    figures = [
        column for column in unused if column.is_numeric and column.index and not column.topic
    ]
    if figures and not is_weighed:
        note = f"Each voter weighs 1. Set counts if weights are in {listed(figures)}."
        table.sheet.notes.append(note)
    if void := [column for column in unused if folded(column.name) in words.VOID and column.yes]:
        table.sheet.doubt(f"Rows marked under {listed(void)} count. Set skip to leave them out.")


def _note_emptied(table: Table) -> None:
    """With nothing but marks in a row, a blank ballot looks like a blank row."""
    if rows := [row for row in table.sheet.emptied if row > table.header.number]:
        table.sheet.notes.append(
            f"Ignored {counted(len(rows), 'empty row')}: {rows_named(rows)}. "
            "To count as a blank ballot, a row needs a voter or a no."
        )


def _described(table: Table, question: Question, plan: Plan) -> str:
    tool, headings, first = table.export.name, table.header.headings, table.columns[0]
    # Framadate has no fixed headings, only empty ones at both ends.
    if plan.layout is Layout.MARKS and not (headings[0] or headings[-1] or table.sheet.name):
        tool = tool if first.index > 0 or first.is_numeric else "Framadate"
    layout = {
        Layout.MARKS: f"a column a {table.export.noun}",
        Layout.TRANSPOSED: "a row a candidate",
        Layout.APPROVALS: "a row an approval",
        Layout.LISTS: f"each voter's choices in {listed(question.columns)}",
    }[plan.layout]
    place = f" in sheet {shown(table.sheet.name)}" if table.sheet.name else ""
    kind = f"{'an' if tool[0] in 'AEIOU' else 'a'} {tool} export" if tool else "a table"
    return f"{kind}{place} with {layout}"
