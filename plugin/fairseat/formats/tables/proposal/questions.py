"""Finds the columns that hold the ballots, and stops if there is more than one answer."""

from collections import Counter
from operator import attrgetter
from typing import NamedTuple

from fairseat.formats.files.source import listing
from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.proposal.candidates import candidate_columns, is_write_in, strays
from fairseat.formats.tables.proposal.headings import is_numbered_choice, is_question
from fairseat.formats.tables.proposal.matrix import named_columns
from fairseat.formats.tables.proposal.table import Column, Table, lettered, listed, numbered
from fairseat.formats.tables.proposal.texts import (
    has_lists,
    is_answer,
    names_in,
    slot_columns,
    symbolic_columns,
    text_columns,
    unexplained,
)
from fairseat.formats.tables.sheet import Idea, folded, key_of, letters_of
from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.plan import Layout

_place = attrgetter("index")


class Question(NamedTuple):
    columns: list[Column]
    is_matrix: bool
    """Whether each column is a candidate. Otherwise the cells name candidates."""
    title: str = ""
    verdicts: Column | None = None
    """Says yes or no to the candidate that each row names."""
    why_apart: str = ""

    def option(self) -> str:
        """The value of `columns` that selects it."""
        if self.title and len(self.title) < 50:
            return quoted(self.title)
        first, last = (letters_of(self.columns[end].index) for end in (0, -1))
        letters = first if first == last else f"{first}:{last}"
        return f"{letters} (from {quoted(self.columns[0].label, 40)})"


def find_question(table: Table, taken: list[Column]) -> Question:
    """`taken` are the columns that are known to hold something else."""
    options, header = table.options, table.header.number
    verdicts = table.given("verdicts")
    columns = [column for column in table.columns if column not in (*taken, *(verdicts or ()))]
    layout = options.layout or table.export.layout or (Layout.APPROVALS if verdicts else None)
    if options.columns:
        questions = [_chosen(table, columns, layout)]
    else:
        _refuse_contests(table)
        questions = _questions(table, [c for c in columns if not c.is_fixed], layout)
    if not questions:
        cause = f"no column holds marks or choices, among {listed(table.columns)}"
        raise table.sheet.no_ballots(f"{cause}; set columns to the ballots'", header, "columns")
    if len(questions) > 1:
        raise _several(table, questions)
    if verdicts is None:
        return questions[0]
    return questions[0]._replace(verdicts=next(iter(verdicts), None))


def _chosen(table: Table, columns: list[Column], layout: str | None) -> Question:
    wanted: set[Column] = set()
    for name in table.options.columns:
        found = table.find(name, "columns")
        wanted.update(c for c in found if len(found) == 1 or not is_write_in(table, c))
    spanned = _lists(table, columns) if table.export.spans else []
    wanted.update(
        c for question in spanned if question.columns[0] in wanted for c in question.columns
    )
    if not (chosen := [column for column in columns if column in wanted]):
        raise table.sheet.error("the chosen columns hold no ballots", option="columns")
    if layout:
        return Question(chosen, layout in (Layout.MARKS, Layout.TRANSPOSED))
    if len(chosen) == 1 or all(is_numbered_choice(column.heading) for column in chosen):
        return Question(chosen, all(column.has_mostly_marks for column in chosen))
    return Question(
        chosen, any(column.marks for column in chosen) or bool(symbolic_columns(chosen))
    )


def _questions(table: Table, columns: list[Column], layout: str | None) -> list[Question]:
    if layout in (Layout.LISTS, Layout.APPROVALS) and table.export.is_closed:
        return _naming(table, _lists(table, columns))
    is_listed, names = layout in (Layout.LISTS, Layout.APPROVALS), table.options.candidates
    named = [] if is_listed else named_columns(table, columns)
    if 2 * sum(column.has_mostly_marks for column in named) > len(named):
        return _matrices(table, named, {})
    slots = set(slot_columns(columns))
    marked = candidate_columns(table, [column for column in columns if column not in slots])
    texts = text_columns(sorted(set(columns) - set(marked), key=_place))
    if layout not in (Layout.MARKS, Layout.TRANSPOSED) and (long := _with_verdicts(marked, texts)):
        return [long]
    is_sure = any(c.yes for c in marked) or any(c.topic or has_lists(c) for c in texts)
    if not is_sure and not is_listed and (symbolic := symbolic_columns(texts)):
        return [Question(sorted([*marked, *symbolic], key=_place), True)]
    marked = [] if is_listed else marked
    plain = [column for column in marked if not column.question]
    matrices = _matrices(table, marked, strays(table, plain))
    if layout and not is_listed:
        return matrices
    answered = [q for q in matrices if any(column.values for column in q.columns)]
    is_open = not answered and not any(column.topic for column in texts)
    grids = {question.title for question in answered if question.title}
    texts = [column for column in texts if column.heading not in grids]  # which sum them up
    rivals = [
        column for column in texts if column in slots or is_answer(table, column, is_open=is_open)
    ]
    if any(map(has_lists, rivals)):
        answered = [q for q in answered if len(q.columns) > 1 or q.columns[0].yes]
    if not rivals and sum(len(question.columns) for question in answered) < 2:
        rivals = unexplained(table, texts, alone=not marked)
    questions = answered + _lists(table, rivals) or [q for q in matrices if len(q.columns) > 1]
    return _naming(table, questions) if names else questions


def _naming(table: Table, questions: list[Question]) -> list[Question]:
    """Those whose cells name one of the given candidates, if any do."""
    names = set(map(folded, table.options.candidates))
    found = [q for q in questions if any(names.intersection(names_in(c)) for c in q.columns)]
    return found or questions


def _several(table: Table, questions: list[Question]) -> InputError:
    main = [question for question in questions if not question.why_apart]
    apart = [question for question in questions if question.why_apart]
    ideas: list[Idea] = [
        {"columns": (q.title,) if q.title and q.columns[0].question else lettered(q.columns)}
        for q in sorted(main, key=lambda question: -len(question.columns))[:8]
    ]
    for (column, *_), *_ in apart[:8]:
        if folded(column.name) in words.VOID and ideas:
            cells = zip(table.rows, column.cells, strict=True)
            void = numbered(row for row, cell in cells if cell in column.approving)
            ideas.insert(0, ideas[0] | {"skip": void})
    if all(q.is_matrix and not q.columns[0].question for q in questions):
        ideas.append({"columns": lettered([c for question in questions for c in question.columns])})
    if not any(q.is_matrix for q in questions) and (slots := slot_columns(table.columns)):
        ideas.insert(0, {"columns": lettered(slots), "layout": "lists"})
    why = "".join(f", as {quoted(q.title)} {q.why_apart}" for q in apart[:1])
    options = listing([question.option() for question in questions])
    cause = f"there are {len(questions)} questions{why}; set columns to one of {options}"
    return table.sheet.error(cause, table.header.number, "", "columns", *ideas)


def _with_verdicts(marked: list[Column], texts: list[Column]) -> Question | None:
    """The layout `voter, candidate, approved`."""
    named = [column for column in texts if column.topic is Topic.CANDIDATE]
    verdicts = [c for c in (*marked, *texts) if c.topic is not Topic.CANDIDATE and c.values]
    verdicts = [column for column in verdicts if column.has_mostly_marks]
    if len(named) == len(verdicts) == 1 and len(marked) <= 1:
        return Question(named, False, named[0].heading, verdicts[0])
    return None


def _matrices(table: Table, marked: list[Column], apart: dict[Column, str]) -> list[Question]:
    """One for each grid, one for each yes-or-no question beside names, and one for the names."""
    shared = Counter(column.question for column in marked)
    asks_all = all(is_question(column.heading) for column in marked) or table.options.candidates
    groups: dict[str, list[Column]] = {}
    for column in marked:
        title = ""
        if column.question and (shared[column.question] > 1 or table.export.name):
            title = column.question
        elif (is_question(column.heading) and not asks_all) or column in apart:
            title = column.label
        groups.setdefault(title, []).append(column)
    return [
        Question(own, True, title, None, apart.get(own[0], "")) for title, own in groups.items()
    ]


def _lists(table: Table, columns: list[Column]) -> list[Question]:
    """A series such as Choice 1, Choice 2 is one, and so is a heading with none after it."""
    questions: list[Question] = []
    slots = set(columns if table.export.spans else slot_columns(columns))
    for column in columns:
        is_counted = (
            column in slots and not table.export.spans and any(map(str.isdigit, column.heading))
        )
        title = "" if is_counted or is_numbered_choice(column.heading) else column.heading
        follows = bool(questions) and (title == questions[-1].title or not column.heading)
        if follows and (column in slots or is_numbered_choice(column.heading)):
            questions[-1].columns.append(column)
        else:
            questions.append(Question([column], False, title))
    return questions


def _refuse_contests(table: Table) -> None:
    for column in table.columns:
        if key_of(column.heading) in words.CONTESTS and len(column.values) > 1 and not column.marks:
            first, second, *_ = contests = list(column.values)[:8]
            cause = f"{quoted(second)} is another question than {quoted(first)}; set skip to the "
            cause += "other rows, or set columns to the ballots' to count all rows together"
            cells = list(zip(table.rows, column.cells, strict=True))
            ideas = ({"skip": numbered(r for r, cell in cells if cell != one)} for one in contests)
            raise table.error(cause, column, second, "columns", *ideas)
