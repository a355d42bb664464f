"""Finds the columns that hold the ballots, and stops if there is more than one answer."""

from collections import Counter
from typing import NamedTuple

from fairseat.formats.files.source import listing
from fairseat.formats.tables.known.words import CONTESTS, VOID, Topic
from fairseat.formats.tables.proposal import texts
from fairseat.formats.tables.proposal.candidates import candidate_columns, is_write_in, strays
from fairseat.formats.tables.proposal.matrix import named_columns
from fairseat.formats.tables.proposal.table import ENOUGH, Column, Table, lettered, listed
from fairseat.formats.tables.sheet import Idea, folded, letters_of
from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.plan import Layout

_MARKED, _LISTED = (Layout.MARKS, Layout.TRANSPOSED), (Layout.LISTS, Layout.APPROVALS)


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
        ends = dict.fromkeys(letters_of(self.columns[end].index) for end in (0, -1))
        letters = f"{':'.join(ends)} (from {quoted(self.columns[0].label, 40)})"
        return quoted(self.title) if 0 < len(self.title) < 50 else letters


def find_question(table: Table, taken: list[Column | None]) -> Question:
    """`taken` are the columns that are known to hold something else."""
    verdicts = table.given("verdicts")
    columns = [column for column in table.columns if column not in (*taken, *(verdicts or ()))]
    layout = table.options.layout or table.export.layout or (Layout.APPROVALS if verdicts else None)
    if table.options.columns:
        questions = [_chosen(table, columns, layout)]
    else:
        _refuse_contests(table)
        questions = _questions(table, [c for c in columns if not c.is_fixed], layout)
    if not questions:
        cause = f"no column holds marks or choices, among {listed(table.columns)}"
        raise table.error(f"{cause}; set columns to the ballots'", columns=[]).of_no_ballots()
    if len(questions) > 1:
        raise _several(table, questions)
    stated = questions[0].verdicts if verdicts is None else next(iter(verdicts), None)
    return questions[0]._replace(verdicts=stated)


def _chosen(table: Table, columns: list[Column], layout: str | None) -> Question:
    found = [table.find(name, "columns") for name in table.options.columns]
    wanted = {c for own in found for c in own if len(own) == 1 or not is_write_in(table, c)}
    for question in _lists(table, columns) if table.export.spans else ():
        wanted.update(question.columns if question.columns[0] in wanted else ())
    if not (chosen := [column for column in columns if column in wanted]):
        raise table.sheet.error("the chosen columns hold no ballots", columns=[])
    if layout:
        return Question(chosen, layout in _MARKED)
    if len(chosen) == 1 or all(column.is_slot for column in chosen):
        return Question(chosen, all(column.has_mostly_marks for column in chosen))
    return Question(chosen, any(c.marks for c in chosen) or bool(texts.symbolic_columns(chosen)))


def _questions(table: Table, columns: list[Column], layout: str | None) -> list[Question]:
    if (is_listed := layout in _LISTED) and table.export.is_closed:
        return _naming(table, _lists(table, columns))
    named = [] if is_listed else named_columns(table, columns)
    is_chance = len(named) == 1 and any(_names_given(table, c) for c in columns if c not in named)
    if 2 * sum(column.has_mostly_marks for column in named) > len(named) and not is_chance:
        return _matrices(table, named, {})
    slots = set(texts.slot_columns(columns))
    marked = candidate_columns(table, [column for column in columns if column not in slots])
    taken = set(marked)
    worded = [column for column in columns if column not in taken and texts.could_name(column)]
    # The layout `voter, candidate, approved`.
    names = [column for column in worded if column.topic is Topic.CANDIDATE]
    verdicts = [c for c in (*marked, *worded) if c.topic is not Topic.CANDIDATE and c.marks]
    verdicts = [column for column in verdicts if column.has_mostly_marks]
    if layout not in _MARKED and len(names) == len(verdicts) == 1 >= len(marked):
        return [Question(names, False, names[0].heading, verdicts[0])]
    if len(verdicts) == 1 and not layout and table.options.verdicts is None:
        _refuse_verdicts(table, verdicts[0])
    is_sure = any(c.yes for c in marked) or any(c.topic or texts.has_lists(c) for c in worded)
    is_sure |= any(_names_given(table, column) for column in worded)
    if not is_sure and not is_listed and (symbolic := texts.symbolic_columns(worded)):
        return [Question(sorted(marked + symbolic, key=lambda column: column.index), True)]
    marked = [] if is_listed else marked
    matrices = _matrices(table, marked, strays(table, [c for c in marked if not c.question]))
    if layout in _MARKED:
        return matrices
    answered = [q for q in matrices if any(column.values for column in q.columns)]
    grids = {question.title for question in answered if question.title}
    worded = [column for column in worded if column.heading not in grids]  # which sum them up
    is_open = not answered and not any(column.topic or column.is_slot for column in worded)
    answers = texts.answers(table, worded, is_open=is_open)
    rivals = [column for column in worded if column in slots or column in answers]
    if not rivals and sum(len(question.columns) for question in answered) < 2:
        # With nothing better, any text could be the choices, though the first column is the voter.
        later = [column for column in worded if column is not table.columns[0]]
        rivals = [c for c in later if not c.is_numeric] or later or ([] if marked else worded)
    questions = answered + _lists(table, rivals) or [q for q in matrices if len(q.columns) > 1]
    return _naming(table, questions)


def _naming(table: Table, questions: list[Question]) -> list[Question]:
    """Those whose cells name one of the given candidates, if any do."""
    return [q for q in questions if any(_names_given(table, c) for c in q.columns)] or questions


def _names_given(table: Table, column: Column) -> bool:
    return any(folded(name) in column.parts for name in table.options.candidates)


def _several(table: Table, questions: list[Question]) -> InputError:
    main = sorted((q for q in questions if not q.why_apart), key=lambda q: -len(q.columns))[:8]
    ways = [(q.title,) if q.title and q.columns[0].question else lettered(*q.columns) for q in main]
    apart, first = [question for question in questions if question.why_apart], list[Idea]()
    for column in (q.columns[0] for q in apart[:8] if ways and folded(q.columns[0].name) in VOID):
        first.append({"columns": ways[0], "skip": table.rows_with(column, column.approving)})
    if all(q.is_matrix and not q.columns[0].question for q in questions):
        ways.append(lettered(*(column for question in questions for column in question.columns)))
    if not any(q.is_matrix for q in questions) and (slots := texts.slot_columns(table.columns)):
        first.append({"columns": lettered(*slots), "layout": "lists"})
    why = "".join(f", as {quoted(q.title)} {q.why_apart}" for q in apart[:1])
    options = listing([question.option() for question in questions])
    cause = f"there are {len(questions)} questions{why}; set columns to one of {options}"
    return table.error(cause, None, None, *first, columns=ways)


def _matrices(table: Table, marked: list[Column], apart: dict[Column, str]) -> list[Question]:
    """One for each grid, one for each yes-or-no question beside names, and one for the names."""
    shared, groups = Counter(column.question for column in marked), dict[str, list[Column]]()
    asks_all = all(column.asks for column in marked) or table.options.candidates
    for column in marked:
        grid = column.question if shared[column.question] > 1 or table.export.name else ""
        is_alone = (column.asks and not asks_all) or column in apart
        groups.setdefault(grid or (column.label if is_alone else ""), []).append(column)
    return [Question(own, True, name, None, apart.get(own[0], "")) for name, own in groups.items()]


def _lists(table: Table, columns: list[Column]) -> list[Question]:
    """A series such as Choice 1, Choice 2 is one, and so is a heading with none after it."""
    questions, spans = list[Question](), table.export.spans
    slots = set(columns if spans else texts.slot_columns(columns))
    for column in columns:
        is_counted = column in slots and not spans and any(map(str.isdigit, column.heading))
        title = "" if is_counted or column.is_slot else column.heading
        follows = questions and (title == questions[-1].title or not column.heading)
        if follows and (column in slots or column.is_slot):
            questions[-1].columns.append(column)
        else:
            questions.append(Question([column], False, title))
    return questions


def _refuse_verdicts(table: Table, marks: Column) -> None:
    """Where the first column and another are crossed, a lone column of marks is about each pair."""
    first, rows = table.columns[0], len(table.rows)
    recurring = [c for c in table.columns[1:] if 1 < len(c.values) <= rows // 2 and c is not marks]
    single = [c for c in reversed(recurring) if c.is_full and not texts.has_lists(c)]
    crossed = [column for column in single if {column.topic, first.topic} != {Topic.NAME}]
    for names in crossed if marks is not first and 2 * len(first.values) <= rows else ():
        if 5 * names.pairs_with(first.cells) >= 4 * rows > 4 * ENOUGH:
            long = {"columns": lettered(names), "voters": lettered(first)}
            cause = f"the column could say yes or no to each {quoted(names.label)}; set verdicts"
            idea = long | {"verdicts": lettered(marks)[0]}
            raise table.error(f"{cause} to it, or to none", marks, None, idea, verdicts=["none"])


def _refuse_contests(table: Table) -> None:
    for column in table.columns:
        if column.key in CONTESTS and len(column.values) > 1 and not column.marks:
            first, second, *_ = contests = list(column.values)[:8]
            cause = f"{quoted(second)} is another question than {quoted(first)}; set skip to the "
            cause += "other rows, or set columns to the ballots' to count all rows together"
            rest = [table.rows_with(column, {*column.cells} - {one}) for one in contests]
            raise table.error(cause, column, second, columns=[], skip=rest)
