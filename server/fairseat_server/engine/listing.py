"""Lists the winners of a rule that makes choices, whose every choice is a way to break a tie."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from fairseat_api import Committee, Round, TieBreak
from fairseat_server.engine.clock import OutOfTimeError
from fairseat_server.engine.election import Election, Result

Path = tuple[Round, ...]


def list_winners(election: Election, first: Committee, others: Iterable[Committee]) -> Result:
    """`first` is the default winner; `others` may repeat, and may run out of time."""
    found, exhausted = {first: None}, False
    chosen = first if election.accepts(first) else None
    if election.looks_for_ties:
        with suppress(OutOfTimeError):
            for committee in others:
                if committee not in found:
                    if chosen is None and election.accepts(committee):
                        chosen = committee
                    if len(found) <= election.max_committees:
                        found[committee] = None
                if chosen is not None and len(found) > election.max_committees:
                    break
            else:
                exhausted = True
    head = first if chosen is None else chosen
    rest = islice((c for c in found if c != head), election.max_committees - 1)
    return Result(
        (head, *sorted(rest)),
        proven=chosen is not None or exhausted,
        tied=True if len(found) > 1 else False if exhausted else None,
        complete=exhausted and len(found) <= election.max_committees,
    )


class Patience:
    """A caller who asks for one committee should not wait long to learn if there is another."""

    def __init__(self, election: Election, first: Committee) -> None:
        self._clock = election.clock
        only_curious = election.max_committees == 1 and election.accepts(first)
        self._steps_left = 10 * election.seats + 100 if only_curious else -1

    def step(self) -> None:
        self._clock.check()
        self._steps_left -= 1
        if not self._steps_left:
            raise OutOfTimeError


def follow_paths(election: Election, steps: Callable[[frozenset[int]], Iterator[Path]]) -> Result:
    """Run a rule whose `steps` give each way to go on from those elected, the default first."""
    forks: list[tuple[Path, Iterator[Path]]] = []
    seen: set[frozenset[int]] = set()
    path: Path = ()
    try:
        while len(path) < election.seats:
            forks.append((path, steps(frozenset(_committee(path)))))
            path += next(forks[-1][1])
    except OutOfTimeError:
        filled = election.ballots.most_approved(election.seats, _committee(path))
        return Result((filled,), proven=False, rounds=path)
    first = _committee(path)
    paths, patience = {first: path}, Patience(election, first)

    def others() -> Iterator[Committee]:
        while forks:
            patience.step()
            before, choices = forks[-1]
            if (step := next(choices, None)) is None:
                forks.pop()
            elif (elected := frozenset(_committee(before + step))) not in seen:
                seen.add(elected)
                if len(elected) < election.seats:
                    forks.append((before + step, steps(elected)))
                    continue
                if election.tie_break == TieBreak.JR:
                    paths.setdefault(_committee(before + step), before + step)
                yield _committee(before + step)

    result = list_winners(election, first, others())
    return replace(result, rounds=paths[result.committees[0]])


def _committee(path: Path) -> Committee:
    return tuple(sorted(step.candidate for step in path))
