"""Says whose each column of marks is, and what its marks mean."""

import re
from itertools import islice

from fairseat.formats.files.source import listing, shown
from fairseat.formats.tables.known import words
from fairseat.formats.tables.proposal.cells import Mark, spelling, style_of
from fairseat.formats.tables.proposal.table import Column, Table, lettered, numbered
from fairseat.formats.tables.sheet import Idea, folded, letters_of, tidy
from fairseat_api.model.errors import InputError, did_you_mean, quoted


def named_columns(table: Table, columns: list[Column]) -> list[Column]:
    """Those of the given candidates. Of two under one name, that with the marks."""
    places = _places(table, columns)
    marked = {place for column, place in places.items() if column.has_only_marks}
    return [c for c, place in places.items() if c.has_only_marks or place not in marked]


def _places(table: Table, columns: list[Column]) -> dict[Column, int]:
    """A heading names a candidate, or failing that, asks a question about just one."""
    names = {folded(name): at for at, name in enumerate(table.options.candidates)}
    found = {}
    for column in columns if names else ():
        for text in (column.name, column.heading):
            if (key := folded(table.meaning(text) or text)) in names:
                found[column] = names[key]
    taken = set(found.values())
    missing = dict(islice(((name, at) for name, at in names.items() if at not in taken), 200))
    for column in (c for c in columns if c not in found and c.asks and c.marks):
        heading = f" {' '.join(re.split(r'[ ?,:]', folded(column.heading)))} "
        if len(inside := [at for name, at in missing.items() if f" {name} " in heading]) == 1:
            found[column] = inside[0]
    return {column: found[column] for column in columns if column in found}


def find_candidates(table: Table, columns: list[Column]) -> tuple[list[str], dict[Column, int]]:
    """The names, and the index among them of each column that counts."""
    given, seen = table.options.candidates, dict[str, Column]()
    is_grid = len({column.question for column in columns}) == 1
    is_grid &= all(column.name not in ("", column.heading) for column in columns)
    is_grid &= bool(table.export.name or columns[0].question)
    names = [tidy(name) for name in given] or [c.name if is_grid else c.heading for c in columns]
    places = _places(table, columns) if given else {c: at for at, c in enumerate(columns)}
    if missing := sorted(set(range(len(names))) - set(places.values())):
        _refuse_rest(table, [names[at] for at in missing], places)
    for column, place in places.items():
        first = seen.setdefault(folded(name := names[place]), column)
        ways = (lettered(*places.keys() - {one}) for one in (column, first))
        if not name:
            cause = "the column has marks and no heading; add one, or set columns to leave it out"
            raise table.error(cause, column, columns=ways)
        if first is not column and not table.options.columns:
            cause = f"columns {letters_of(first.index)} and {letters_of(column.index)} are both "
            cause += f"headed {quoted(name)}; set columns to the letters of those that count"
            raise table.error(cause, columns=ways)
    return names, places


def _refuse_rest(table: Table, missing: list[str], places: dict[Column, int]) -> None:
    """A candidate with no column has no approvals, unless another column could be theirs."""
    rest = [c for c in table.columns if c not in places and not c.is_fixed]
    questions = {column.question for column in places} or {column.question for column in rest}
    theirs = set(map(folded, missing))
    for column in rest:
        is_theirs = folded(column.name) in theirs
        if column.question in questions and (is_theirs or (column.yes and column.has_mostly_marks)):
            name = shown(column.name or column.label)
            cause = f"{quoted(column.name)} is not among the candidates; add it, or set meanings "
            cause += f"to {name}=NAME{did_you_mean(name, missing)}"
            cause = "the candidate's column is not among those that count" if is_theirs else cause
            ways = [{column.name: name} for name in missing[:8] if column.name]
            raise table.error(cause, column, candidates=[], meanings=ways)
    if not places:
        raise table.sheet.error("no column is that of a candidate", candidates=[]).of_no_ballots()
    note = f"These have no column, and so no approvals: {listing(list(map(quoted, missing)))}."
    table.sheet.doubt(note)


def find_marks(table: Table, columns: list[Column]) -> dict[str, bool]:
    """What each text means. The first cell, by row, that is neither yes nor no is refused."""
    marks = {text: column.meant.get(text) for column in columns for text in column.values}
    unclear, faults = _conflicting(table, columns, marks), dict[tuple[Column, str], int]()
    for column in columns:
        # A text must mean the same in every column.
        clear = {t for t, m in column.meant.items() if m is marks[t] and m is not Mark.DOUBT}
        odd = (text for text in column.values if text in unclear or text not in clear)
        faults |= {(column, text): column.cells.index(text) for text in islice(odd, 20)}
    if faults:
        raise _unclear(table, columns, faults, is_conflict=bool(unclear))
    if list(marks.values()).count(Mark.NO) > 1 and table.export.name != "LimeSurvey":
        for text in (t for t in marks if spelling(t) in words.MISSING and table.meaning(t) is None):
            table.sheet.doubt(f"Read {quoted(text)} as no. Set meanings if that is right.")
    return {text: mark is Mark.YES for text, mark in marks.items()}


def _conflicting(table: Table, columns: list[Column], marks: dict[str, Mark | None]) -> set[str]:
    """A cross is a vote on paper and a refusal beside a tick, and x may be either.

    Two marks on one ballot are likely to differ in meaning, and on two ballots only in the hand.
    """
    texts = [text for text in marks if table.meaning(text) is None]
    xs, crosses = ({t for t in texts if spelling(t) in kind} for kind in ({"x"}, words.CROSSES))
    yes = {text for text, mark in marks.items() if mark is Mark.YES} - xs
    noes = {text for text, mark in marks.items() if mark is Mark.NO} - crosses
    rows = zip(*(column.cells for column in columns), strict=True) if yes and xs | crosses else ()
    meet = any(yes.intersection(row) and (xs or crosses).intersection(row) for row in rows)
    styles = set(map(style_of, yes))
    is_contrast = styles == {"✓"} or (meet and len(styles) == 1)
    if xs and is_contrast and yes.intersection(texts) and not noes | crosses:
        return xs
    if xs and meet:
        table.sheet.doubt("Read x as yes, though some ballots also say yes in another way.")
    if crosses and meet and not all(column.is_full for column in columns):
        table.sheet.doubt("Read crosses as no, though other cells say no by being empty.")
    is_no = (meet and styles == {"✓"}) or (not noes and all(c.is_full for c in columns))
    return set() if yes and is_no and not xs else crosses


def _unclear(
    table: Table, columns: list[Column], faults: dict[tuple[Column, str], int], *, is_conflict: bool
) -> InputError:
    column, text = min(faults, key=faults.__getitem__)
    texts, faulty = list(dict.fromkeys(t for _, t in faults)), {c for c, _ in faults}
    rows, ideas = [table.rows[at] for at in set(faults.values())], list[Idea]()
    if not is_conflict and len(rows) < 3 and all(c.values[t] == 1 for c, t in faults):
        ideas.append({"skip": numbered(rows)})
        tops = (table.headings.number, rows[0].number) if rows == table.rows[:1] else ()
        ideas += ({"header": f"{top}:{rows[0].number}"} for top in tops)
    is_aside = faulty <= {columns[0], columns[-1]} or not any(c.marks for c in faulty)
    if len(faulty) < min(3, len(columns) - 1) and is_aside:
        ideas.append({"columns": lettered(*set(columns) - faulty)})
    if not any(c.marks for c in columns) and len(texts) > 1:
        ideas.insert(0, {"columns": lettered(*columns), "layout": "lists"})
    order = ("no", "yes") if spelling(text) in ("x", "o") else ("yes", "no")
    choices = [(word,) * len(texts) for word in order] if len(texts) < 8 else []
    choices[:0] = [order, order[::-1]] if len(texts) == 2 else []
    meanings = [dict(zip(texts, choice, strict=True)) for choice in choices]
    # One odd cell in a row of marks is no reason to drop a ballot.
    if len(faults) == 1 < len(columns) and column.has_mostly_marks:
        ideas[:0] = ({"meanings": meaning} for meaning in meanings)
    fault, word = "could be yes or no" if is_conflict else "is neither yes nor no", shown(text, 20)
    cause = f"{quoted(text)} {fault}; set meanings to {word}=yes or {word}=no"
    cause += "" if column.has_mostly_marks else ", or set columns to leave the column out"
    return table.error(cause, column, text, *ideas, meanings=meanings)
