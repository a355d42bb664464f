"""Takes totals and remarks off the end of a table, and says so."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from fairseat.formats.files.source import shown
from fairseat.formats.tables.known.words import LISTING, TOTALS, Topic
from fairseat.formats.tables.proposal.header import Header
from fairseat.formats.tables.proposal.headings import topic_of
from fairseat.formats.tables.proposal.marks import Mark, Meanings, is_number, is_time, mark_of
from fairseat.formats.tables.sheet import NO_VALUE, Row, Sheet, key_of

_LAST = 6
"""A footer is among this many last rows."""
_SUMMED = (None, Topic.COUNT, Topic.TOTAL, Topic.WORD, Topic.DETAIL, Topic.FLAG)
_FIGURE = re.compile(r"[0-9]{1,20}(?:[.,][0-9]{1,20})?")


def without_footer(
    sheet: Sheet, header: Header, meanings: Meanings, counts: int | None, least: int
) -> list[Row]:
    """The rows of ballots, `least` of them at least. The column at `counts` weighs them."""
    rows = header.body
    end = len(rows)
    while end > max(least, len(rows) - _LAST) and _is_remark(rows[end - 1], header):
        end -= 1
    note = None
    for at in range(max(least, end - _LAST), end):
        is_last = at == end - 1
        if (is_last or _is_labelled(rows[at])) and all(map(_is_summary, rows[at + 1 : end])):
            totals = _Totals(header, rows[:at], meanings, counts)
            if note := totals.note(rows[at]):
                (sheet.notes.append if note.endswith("totals.") else sheet.doubt)(note)
                end = at
                break
            if _is_labelled(rows[at]):
                sheet.doubt(
                    f"Row {rows[at].number} ({rows[at].excerpt()}) is read as a ballot, "
                    "since it does not hold the totals."
                )
    for row in rows[end + bool(note) :]:
        tell = sheet.notes.append if _is_summary(row) else sheet.doubt
        tell(f"Ignored row {row.number} below the ballots: {row.excerpt()}.")
    return rows[:end]


def _is_label(cell: str) -> bool:
    return key_of(re.split(r"[:(]", cell, maxsplit=1)[0]) in TOTALS


def _is_labelled(row: Row) -> bool:
    return any(map(_is_label, row.filled()[:2]))


def _is_summary(row: Row) -> bool:
    """Whether a row could follow the totals, as one of percentages does."""
    figures = row.filled()[1:]
    numeric = all(is_number(cell.rstrip("% ")) or cell == NO_VALUE for cell in figures)
    return bool(figures) and numeric and not all(map(mark_of, figures))


def _is_remark(row: Row, header: Header) -> bool:
    """Whether a lone first cell is prose, and not the voter of a blank ballot."""
    text, first = row.cell(0), header.body[0]
    if not text or len(row.filled()) > 1 or sum(map(bool, header.headings[1:])) == 0:
        return False
    if topic_of(header.headings[0]) in LISTING or first.cell(0) == text:
        return False
    if is_time(first.cell(0)) or is_number(first.cell(0)):
        return not text[0].isdigit() and not is_time(text) and " " in text
    prose = ": " in text or text.startswith(("#", "*")) or len(text.split()) > 5
    return prose and (len(row.cells) == 1 or len(text.split()) > len(first.cell(0).split()) + 2)


def _figure(cell: str) -> Fraction | None:
    return Fraction(cell.replace(",", ".")) if _FIGURE.fullmatch(cell) else None


class _Totals:
    """Tells whether a row sums up the rows above it."""

    def __init__(
        self, header: Header, above: list[Row], meanings: Meanings, counts: int | None
    ) -> None:
        self._headings, self._above = header.headings, above
        self._meanings, self._counts = meanings, counts

    def note(self, row: Row) -> str | None:
        """What to say of the row if it is one of totals."""
        labelled = _is_labelled(row)
        cells = {at: cell for at, cell in enumerate(row.cells) if cell and not _is_label(cell)}
        figures = {
            at: figure for at, cell in cells.items() if (figure := _figure(cell)) is not None
        }
        words = [cell for at, cell in cells.items() if at not in figures and cell != NO_VALUE]
        done = f"Ignored row {row.number}, which holds totals"
        if not labelled:
            return f"{done}." if self._is_bare_total(row, figures, words) else None
        if any(map(self._meanings.mark, words)) or self._is_choice(row):
            return None
        if words and not all(word[0].isdigit() for word in words):
            return None
        wrong = next((at for at in figures if figures[at] not in self._sums(at)), None)
        if wrong is None:
            return f"{done}."
        if (
            all(figure <= 1 for figure in figures.values())
            and self._has_marks(wrong)
            and not self._is_in_words()
        ):
            return None
        heading = self._heading(wrong)
        return f"{done}. Its {row.cells[wrong]} for {shown(heading)} is not what the ballots give."

    def _is_bare_total(self, row: Row, figures: dict[int, Fraction], words: list[str]) -> bool:
        """Without a known label, it takes true sums that could not be a ballot."""
        if len(words) > 1 or len(figures) < 2 or any(map(self._meanings.mark, words)):
            return False
        if any(topic_of(self._heading(at)) not in _SUMMED for at in figures):
            return False
        if not all(figure in self._sums(at) for at, figure in figures.items()):
            return False
        if not row.cell(0) and len(self._above) > 1 and all(r.cell(0) for r in self._above):
            return True
        marks = [figure for at, figure in figures.items() if self._has_marks(at)]
        return bool(marks) and (max(marks) > 1 or (bool(words) and self._is_in_words()))

    def _is_choice(self, row: Row) -> bool:
        """Whether the label is a candidate named Total, beside a voter or a count."""
        at = next(at for at, cell in enumerate(row.cells) if cell and _is_label(cell))
        column = [above.cell(at) for above in self._above]
        if any(row.cells[at] in cell for cell in column) and at:
            return True
        if not at and topic_of(self._heading(at)) not in LISTING:
            return sum(map(bool, self._headings)) == 1 and len(row.filled()) == 1
        others = (
            _figure(cell) in self._sums(i) for i, cell in enumerate(row.cells) if cell and i != at
        )
        return not all(others) or (len(row.filled()) == 1 and not at)

    def _has_marks(self, at: int) -> bool:
        cells = {row.cell(at) for row in self._above}
        return at != self._counts and all(map(self._meanings.mark, cells))

    def _is_in_words(self) -> bool:
        """Whether the ballots are marked with something other than 1 and 0."""
        cells = {cell for row in self._above[:100] for cell in row.cells[1:]}
        return not any(is_number(cell) and mark_of(cell) for cell in cells)

    def _heading(self, at: int) -> str:
        return self._headings[at] if at < len(self._headings) else ""

    def _sums(self, at: int) -> Sequence[Fraction | int]:
        """The totals that a spreadsheet might give for a column."""
        counts = self._counts
        pairs = Counter(
            (r.cell(at), "1" if counts is None else r.cell(counts)) for r in self._above
        )
        ticked, weighted, summed, filled = 0, Fraction(), Fraction(), 0
        for (cell, count), rows in pairs.items():
            if self._meanings.mark(cell) is Mark.YES:
                ticked += rows
                weighted += rows * (_figure(count) or 0)
            summed += rows * (-1 if cell == "-1" else _figure(cell) or 0)
            filled += rows * bool(cell)
        if self._has_marks(at):
            return ticked, weighted, summed
        return summed, filled, len(self._above)
