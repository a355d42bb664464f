"""A run's row. Control characters are spelled out, so that a row is always exactly one line."""

import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from fractions import Fraction

from fairseat.spreadsheet import Cell, as_csv
from fairseat.sweep.plan import Run, Terms
from fairseat_api import Outcome, Profile, Report
from fairseat_api.model.numbers import spelled
from fairseat_api.text.wording import plain

Cells = dict[str, Cell]

_BEFORE_VERDICTS = (
    *("file", "rule", "seats", "status", "voters", "candidates"),
    *("committee", "names", "score", "bound", "proven", "tied"),
)
_TEXT = rb'"(?:[^"]|"")*+"'
_START = re.compile(rb'(%s),(%s),([0-9]+),"([a-z-]+)",' % (_TEXT, _TEXT))


class RunStatus(StrEnum):
    DONE = "done"
    TIMEOUT = "timeout"
    """The committee is unproven or a verdict undecided."""
    BAD_FILE = "bad-file"
    REFUSED = "refused"
    """The file cannot be counted in this way, as with more seats than candidates."""
    CRASHED = "crashed"


def header(terms: Terms) -> bytes:
    return _encoded(_columns(terms))


def row(run: Run, status: RunStatus, cells: Mapping[str, Cell]) -> bytes:
    known = {"file": run.file, "rule": str(run.rule), "seats": run.seats, "status": status, **cells}
    return _encoded(known.get(column, "") for column in _columns(run.terms))


def spelling(cell: Cell) -> bytes:
    """A cell as it stands in a row."""
    return _encoded([cell]).removesuffix(b"\n")


def identify(line: bytes) -> tuple[bytes, bytes, bytes, RunStatus]:
    """A row's file, rule and seats as spelled, and its status. Raises `ValueError` for no row."""
    match = _START.match(line)
    if match is None or b"\0" in line:
        raise ValueError("not a row")
    return match[1], match[2], match[3], RunStatus(match[4].decode())


def of_profile(profile: Profile) -> Cells:
    return {"voters": profile.total_weight, "candidates": len(profile.candidates)}


def of_outcome(outcome: Outcome) -> Cells:
    return {
        "committee": " ".join(map(str, outcome.committee)),
        "names": "; ".join(outcome.names),
        "score": _exact(outcome.score),
        "bound": _exact(outcome.bound),
        "proven": _yes_or_no(outcome.proven),
        "tied": _yes_or_no(outcome.tied),
    }


def of_report(report: Report, terms: Terms) -> Cells:
    return dict(zip(terms.columns, (f.verdict for f in report.findings), strict=True))


def _columns(terms: Terms) -> tuple[str, ...]:
    return (*_BEFORE_VERDICTS, *terms.columns, "seconds", "error")


def _encoded(cells: Iterable[Cell]) -> bytes:
    return as_csv([[plain(cell) if isinstance(cell, str) else cell for cell in cells]]).encode()


def _exact(number: Fraction | None) -> str:
    return "" if number is None else spelled(number)


def _yes_or_no(fact: bool | None) -> str:
    return "unknown" if fact is None else "yes" if fact else "no"
