"""Finds the columns that hold the ballots, and stops if there is more than one answer."""

import re
from collections import Counter
from typing import NamedTuple

from fairseat.formats.files.source import listing
from fairseat.formats.tables.candidates import (
    COULD_BE_NAMES,
    candidate_columns,
    has_yes,
    is_write_in,
)
from fairseat.formats.tables.headings import (
    CONTESTS,
    LISTING,
    OTHER,
    Role,
    bracketed,
    is_numbered_choice,
    is_question,
    key_of,
)
from fairseat.formats.tables.sheet import letters_of
from fairseat.formats.tables.table import Column, Table, listed
from fairseat_api.model.errors import quoted

_BETWEEN_NAMES = re.compile(r"[;,|\n]")


class Question(NamedTuple):
    columns: list[Column]
    is_matrix: bool
    """Whether each column is a candidate. Otherwise the cells name candidates."""
    title: str = ""
    verdicts: Column | None = None
    """Says yes or no to the candidate that each row names."""

    def option(self) -> str:
        """The value of `columns` that selects it."""
        if self.title and len(self.title) < 50:
            return quoted(self.title)
        first, last = (letters_of(self.columns[end].index) for end in (0, -1))
        letters = first if first == last else f"{first}:{last}"
        return f"{letters} (from {quoted(self.columns[0].label, 40)})"


def find_question(table: Table, counts: Column | None) -> Question:
    columns = [column for column in table.columns if column is not counts]
    if table.options.columns:
        return _chosen(table, columns)
    _refuse_contests(table)
    marked = candidate_columns(table, columns)
    texts = _texts([column for column in columns if column not in marked])
    if long := _with_verdicts(list(marked), texts):
        return long
    matrices = _matrices(table, list(marked))
    answered = [q for q in matrices if any(column.values for column in q.columns)]
    is_open = not answered and not any(column.role for column in texts)
    rivals = [column for column in texts if _is_answer(table, column, is_open=is_open)]
    if not rivals and sum(len(question.columns) for question in answered) < 2:
        rivals = _unexplained(table, texts, alone=not marked)
    questions = answered + _lists(rivals) or [q for q in matrices if len(q.columns) > 1]
    header = table.header.row.number
    if not questions:
        cause = f"no column holds marks or choices, among {listed(table.columns)}"
        raise table.sheet.no_ballots(f"{cause}; set columns to the ballots'", header, "columns")
    if len(questions) > 1:
        _refuse_transposed(table, questions)
        options = listing([question.option() for question in questions])
        cause = f"there are {len(questions)} questions; set columns to one of {options}"
        raise table.sheet.error(cause, header, option="columns")
    _note_doubts(table, questions[0], columns)
    return questions[0]


def _chosen(table: Table, columns: list[Column]) -> Question:
    wanted: set[Column] = set()
    for name in table.options.columns:
        found = table.find(name, "columns")
        wanted.update(c for c in found if len(found) == 1 or not is_write_in(table, c))
    chosen = [column for column in columns if column in wanted]
    if not chosen:
        raise table.sheet.error("the chosen columns hold no ballots", option="columns")
    numbered = all(is_numbered_choice(column.heading) for column in chosen)
    if len(chosen) == 1 or numbered:
        return Question(chosen, all(column.has_mostly_marks for column in chosen))
    return Question(chosen, any(column.marks for column in chosen))


def _texts(columns: list[Column]) -> list[Column]:
    """The columns whose cells could name candidates."""
    return [
        column
        for column in columns
        if column.values
        and (column.role in LISTING or _is_misnamed(column) or not (column.role or column.is_stamp))
        and not (bracketed(column.heading) and key_of(column.heading).endswith(tuple(OTHER)))
    ]


def _is_misnamed(column: Column) -> bool:
    """Headings such as Votes and Ballot may stand over counts and ids, or over choices."""
    ambiguous = key_of(column.heading) in ("votes", "ballot", "ballots", "response")
    return ambiguous and not column.is_numeric and (column.index > 0 or _has_lists(column))


def _with_verdicts(marked: list[Column], texts: list[Column]) -> Question | None:
    """The layout `voter, candidate, approved`."""
    named = [column for column in texts if column.role is Role.CANDIDATE]
    verdicts = [c for c in (*marked, *texts) if c.role is not Role.CANDIDATE and c.values]
    verdicts = [column for column in verdicts if column.has_mostly_marks]
    if len(named) == len(verdicts) == 1 and len(marked) <= 1:
        return Question(named, False, named[0].heading, verdicts[0])
    return None


def _matrices(table: Table, marked: list[Column]) -> list[Question]:
    """One for each grid, one for each yes-or-no question beside names, and one for the names."""
    stems = {column: parts[0] for column in marked if (parts := bracketed(column.heading))}
    shared = Counter(stems.values())
    asks_all = all(is_question(column.heading) for column in marked)
    strays = _strays(marked)
    groups: dict[str, list[Column]] = {}
    for column in marked:
        title = ""
        if stems.get(column) and (shared[stems[column]] > 1 or table.tool):
            title = stems[column]
        elif (is_question(column.heading) and not asks_all) or column in strays:
            title = column.heading
        groups.setdefault(title, []).append(column)
    return [Question(columns, True, title) for title, columns in groups.items()]


def _strays(marked: list[Column]) -> list[Column]:
    """An outer column that is all 1 beside words, or all yes beside digits, may be no candidate."""
    answered = [column for column in marked if column.values]
    kinds = Counter(column.is_numeric for column in answered)
    return [
        column
        for column in (answered[:1] + answered[-1:] if len(answered) > 2 else [])
        if kinds[column.is_numeric] == 1 and list(column.values.values()) == [len(column.cells)]
    ]


def _lists(columns: list[Column]) -> list[Question]:
    numbered = [column for column in columns if is_numbered_choice(column.heading)]
    others = [Question([c], False, c.heading) for c in columns if not is_numbered_choice(c.heading)]
    return [Question(numbered, False), *others] if numbered else others


def _parts(column: Column) -> Counter[str]:
    parts: Counter[str] = Counter()
    for text, cells in column.values.items():
        for part in _BETWEEN_NAMES.split(text):
            parts[part.strip().casefold()] += cells
    del parts[""]
    return parts


def _recurs(column: Column) -> bool:
    parts = _parts(column)
    return 2 * sum(cells for cells in parts.values() if cells > 1) >= parts.total()


def _has_lists(column: Column) -> bool:
    if any(text.endswith(";") or re.search(r";\S", text) for text in column.values):
        return True
    return any(map(_BETWEEN_NAMES.search, column.values)) and _recurs(column)


def _is_answer(table: Table, column: Column, *, is_open: bool) -> bool:
    """Whether a column of text answers a question, and is not a name or a remark.

    `is_open` says that neither marks nor a heading tell where the ballots are.
    """
    if column.role is not None or is_numbered_choice(column.heading):
        return True
    if column is table.columns[0] and not is_question(column.heading):
        return bool(column.heading) and any(";" in text for text in column.values)
    asked = table.tool is not None or is_question(column.heading) or not column.heading
    # Among a few rows, answers need not recur.
    is_brief = len(column.cells) < 6 and all(len(text.split()) < 3 for text in column.values)
    return _has_lists(column) or (asked and is_brief) or ((asked or is_open) and _recurs(column))


def _unexplained(table: Table, texts: list[Column], *, alone: bool) -> list[Column]:
    """With nothing better, any text could be the choices, though the first column is the voter."""
    later = [column for column in texts if column is not table.columns[0]]
    later = [column for column in later if not column.is_numeric] or later
    return later or (texts if alone else [])


def _refuse_contests(table: Table) -> None:
    for column in table.columns:
        if key_of(column.heading) in CONTESTS and len(column.values) > 1 and not column.marks:
            first, second, *_ = column.values
            cause = f"{quoted(second)} is another question than {quoted(first)}; keep the rows of "
            cause += "one, or set columns to the ballots' to count all rows together"
            raise table.error(cause, column, second, "columns")


def _refuse_transposed(table: Table, questions: list[Question]) -> None:
    if table.columns[0].role is Role.CANDIDATE and questions[0].is_matrix:
        cause = "the rows are candidates; transpose the table, so that each row is a ballot"
        raise table.sheet.error(cause, table.header.row.number)


def _note_doubts(table: Table, question: Question, columns: list[Column]) -> None:
    chosen, notes = set(question.columns), table.sheet.notes
    if not question.is_matrix:
        return
    if namesakes := [column for column in question.columns if column.role]:
        notes.append(
            f"Read as a candidate, though the heading has another use: {listed(namesakes)}. "
            "Set columns if that is wrong."
        )
    others = [column for column in columns if column not in chosen]
    if write_ins := [c for c in others if is_write_in(table, c) and c.values and not c.role]:
        notes.append(f"What voters wrote in {listed(write_ins)} is not counted.")
    marked = [column for column in others if column.values and column.has_only_marks]
    if doubtful := [
        c for c in marked if c.role in COULD_BE_NAMES or (has_yes(c) and not c.is_numeric)
    ]:
        notes.append(f"Not read as a candidate: {listed(doubtful)}. Set columns if that is wrong.")
