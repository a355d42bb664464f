"""Finds the columns that hold the ballots, and stops if there is more than one answer."""

import re
from collections import Counter
from typing import NamedTuple

from fairseat.formats.source import listing
from fairseat.formats.tables.headings import (
    OTHER,
    Role,
    bracketed,
    is_numbered_choice,
    is_question,
    key_of,
)
from fairseat.formats.tables.marks import Mark, is_number
from fairseat.formats.tables.sheet import NO_VALUE, folded, letters_of
from fairseat.formats.tables.table import Column, Table, listed
from fairseat_api.errors import quoted

_LISTING = (Role.CHOICES, Role.CANDIDATE)
_COULD_BE_NAMES = (Role.NAME, Role.WORD, Role.TOTAL, Role.COUNT, *_LISTING)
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
    marked = _marked(table, columns)
    texts = _texts([column for column in columns if column not in marked])
    if long := _with_verdicts(list(marked), texts):
        return long
    matrices = _matrices(table, list(marked))
    answered = [q for q in matrices if any(column.values for column in q.columns)]
    rivals = [column for column in texts if _is_answer(table, column)]
    if not rivals and sum(len(question.columns) for question in answered) < 2:
        rivals = _unexplained(table, texts, alone=not marked)
    questions = answered + _lists(rivals) or matrices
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
        wanted.update(c for c in found if len(found) == 1 or not _is_write_in(table, c))
    chosen = [column for column in columns if column in wanted]
    if not chosen:
        raise table.sheet.error("the chosen columns hold no ballots", option="columns")
    numbered = all(is_numbered_choice(column.heading) for column in chosen)
    if len(chosen) == 1 or numbered:
        return Question(chosen, all(column.has_mostly_marks for column in chosen))
    return Question(chosen, any(column.marks for column in chosen))


def _is_write_in(table: Table, column: Column) -> bool:
    """Whether it is the free text that LimeSurvey puts after a question's options."""
    parts = bracketed(column.heading)
    if not parts:
        return False
    is_other = key_of(parts[1]) in OTHER and (table.tool == "LimeSurvey" or bool(column.values))
    return column.role is Role.DETAIL or (is_other and not _has_yes(column))


def _has_yes(column: Column) -> bool:
    return any(column.meanings.mark(text) is Mark.YES for text in column.values)


def _marked(table: Table, columns: list[Column]) -> dict[Column, None]:
    """The columns that are candidates if the table has a column a candidate."""
    columns = [column for column in columns if not _is_write_in(table, column)]
    free = [column for column in columns if column.role is None and not column.is_stamp]
    if table.tool == "Polis":
        return dict.fromkeys(free)
    sure = [c for c in free if c.has_mostly_marks and not _is_serial(table, c)]
    if not sure:
        return {}
    used = {folded(text) for column in sure for text in column.values}
    grids = {parts[0] for column in sure if (parts := bracketed(column.heading))}

    def is_candidate(column: Column) -> bool:
        between = sure[0].index < column.index < sure[-1].index
        if column.role is not None:
            return _is_namesake(column, sure, used)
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
        return all(len(text) == 1 for text in column.values)
    sparse = column.values.total() < len(column.cells)
    return sparse and (column.marks > 0 or all(len(text.split()) == 1 for text in column.values))


def _is_namesake(column: Column, sure: list[Column], used: set[str]) -> bool:
    """Whether a column with a heading such as Name or Total is marked as the candidates are."""
    if column.role not in _COULD_BE_NAMES or not column.has_mostly_marks:
        return False
    if column.role is Role.TOTAL and _sums_rows(column, sure):
        return False
    if sure[0].index < column.index < sure[-1].index:
        return bool(used)
    if not column.values or not column.has_only_marks:
        return False
    if not column.is_numeric:
        return _has_yes(column) or used.issuperset(map(folded, column.values))
    if not any(map(is_number, used)) or column.role is Role.COUNT:
        return column.role is Role.COUNT and any(map(is_number, used))
    return column.role is not Role.WORD or (column.index > sure[0].index and "0" in column.values)


def _sums_rows(column: Column, candidates: list[Column]) -> bool:
    if not column.is_numeric:
        return NO_VALUE in column.values
    yes = {t for c in candidates for t in c.values if c.meanings.mark(t) is Mark.YES}
    rows = zip(*(candidate.cells for candidate in candidates), strict=True)
    sums = (str(sum(map(yes.__contains__, cells))) for cells in rows)
    return all(total == (cell or "0") for total, cell in zip(sums, column.cells, strict=True))


def _texts(columns: list[Column]) -> list[Column]:
    """The columns whose cells could name candidates."""
    return [
        column
        for column in columns
        if column.values
        and (
            column.role in _LISTING or _is_misnamed(column) or not (column.role or column.is_stamp)
        )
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
    groups: dict[str, list[Column]] = {}
    for column in marked:
        title = ""
        if stems.get(column) and (shared[stems[column]] > 1 or table.tool):
            title = stems[column]
        elif is_question(column.heading) and not asks_all:
            title = column.heading
        groups.setdefault(title, []).append(column)
    return [Question(columns, True, title) for title, columns in groups.items()]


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


def _is_answer(table: Table, column: Column) -> bool:
    """Whether a column of text answers a question, and is not a name or a remark."""
    if column.role is not None or is_numbered_choice(column.heading):
        return True
    if column is table.columns[0] and not is_question(column.heading):
        return any(";" in text for text in column.values)
    asked = table.tool is not None or is_question(column.heading) or not column.heading
    return _has_lists(column) or (asked and _recurs(column))


def _unexplained(table: Table, texts: list[Column], *, alone: bool) -> list[Column]:
    """With nothing better, any text could be the choices, though the first column is the voter."""
    later = [column for column in texts if column is not table.columns[0]]
    later = [column for column in later if not column.is_numeric] or later
    return later or (texts if alone else [])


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
    if write_ins := [c for c in others if _is_write_in(table, c) and c.values and not c.role]:
        notes.append(f"What voters wrote in {listed(write_ins)} is not counted.")
    if doubtful := [
        c for c in others if c.role in _COULD_BE_NAMES and c.has_only_marks and c.values
    ]:
        notes.append(f"Not read as a candidate: {listed(doubtful)}. Set columns if that is wrong.")
