"""Rechecks a record's election. A record is held to what it claims, and to nothing more."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest

from fairseat.records.model import Election
from fairseat.records.recount import Recount
from fairseat_api import Committee, Outcome, Round, TieBreak
from fairseat_api.text.wording import change, named, number
from fairseat_server import engine


def recheck_election(recount: Recount, election: Election) -> None:
    _Check(recount, election).run()


class _Check:
    def __init__(self, recount: Recount, election: Election) -> None:
        self._recount, self._election, self._stated = recount, election, election.outcome
        self._names = recount.profile.candidates
        self._fresh = recount.elect(
            self._stated,
            max_committees=election.max_committees,
            tie_break=election.tie_break,
            tie_order=self._stated.tie_order if election.tie_seed is None else None,
            tie_seed=election.tie_seed,
            ranking=bool(self._stated.ranking),
        )

    def run(self) -> None:
        stated, fresh, recount = self._stated, self._fresh, self._recount
        if stated.tie_order != fresh.tie_order:
            recount.differs("The tie order", list(stated.tie_order), list(fresh.tie_order))
        match = self._check_winners()
        self._check_score(match)
        if match is None or stated.bound != stated.score or match.bound != match.score:
            self._check_bound()
        if match and stated.proven:
            self._check_rounds(match.rounds)
        if fresh.proven:
            self._check_ties()
            if stated.ranking != fresh.ranking:
                recount.differs("The ranking", list(stated.ranking), list(fresh.ranking))
        elif stated.tied is not None or stated.complete or len(stated.committees) > 1:
            recount.leaves_open("which committees tie")

    def _check_winners(self) -> Outcome | None:
        """Give a proven count that elects the recorded committee, if one is found."""
        stated, fresh, recount = self._stated, self._fresh, self._recount
        agreed = stated.committee == fresh.committee
        if not stated.proven:
            recount.notes.append(f"The record does not claim that its committee won. {self._now()}")
        elif not fresh.proven:
            recount.leaves_open("whether the recorded committee wins")
        elif not agreed:
            if self._election.tie_break == TieBreak.ANY:
                return self._check_is_a_winner(stated.committee, stated.rounds)
            recount.differences.append(f"The winners differ. {self._now()}")
        return fresh if agreed and fresh.proven else None

    def _now(self) -> str:
        stated, fresh = self._stated, self._fresh
        if not fresh.proven:
            return "The recount ran out of time too."
        if stated.committee == fresh.committee:
            return "The recount shows that it did."
        return f"The recount's committee is one {self._change(stated.committee, fresh.committee)}."

    def _change(self, old: Committee, new: Committee) -> str:
        words = change(old, new, self._names)
        return words if words.startswith("with") else f"with {words}"

    def _check_is_a_winner(self, committee: Committee, rounds: Sequence[Round]) -> Outcome | None:
        """If a committee wins at all, it wins when ties favour it in the order of its rounds."""
        recount = self._recount
        elected = [step.candidate for step in rounds if not step.removes]
        removed = [step.candidate for step in reversed(rounds) if step.removes]
        order = list(dict.fromkeys([*elected, *committee, *removed]))
        favoured = recount.elect(self._stated, tie_order=order)
        if favoured.proven and favoured.committee == committee:
            return favoured
        which = f"the recorded committee {self._change(self._fresh.committee, committee)}"
        # Without its rounds, a sequential rule may reach it in an order that was not tried.
        conclusive = favoured.proven and (rounds or favoured.bound is not None)
        if conclusive or self._fresh.complete:
            recount.differences.append(f"The winners differ: {which} does not win.")
        else:
            recount.leaves_open(f"whether {which} wins too")
        return None

    def _check_score(self, match: Outcome | None) -> None:
        stated, fresh, recount = self._stated, self._fresh, self._recount
        if stated.score is None or (match is None and stated.proven and fresh.proven):
            return
        if match is not None:
            found = match.score
        elif len(stated.committee) != stated.seats:
            recount.differs("Winners", len(stated.committee), stated.seats)
            return
        else:
            found = engine.score_of(
                recount.profile, fresh.rule, stated.committee, recount.remaining
            )
        if found is None and not fresh.proven:
            recount.leaves_open("the committee's score")
        elif stated.score != found:
            recount.differs("The score", _shown(stated.score), _shown(found))

    def _check_bound(self) -> None:
        """The best score lies between score and bound, in the record and in the recount alike."""
        stated, fresh, recount = self._stated, self._fresh, self._recount
        if stated.score is None or stated.bound is None:
            return
        if fresh.score is None or fresh.bound is None:
            if fresh.proven:
                recount.differs("The bound", _shown(stated.bound), "none")
            else:
                recount.leaves_open("whether the bound holds")
            return
        low, high = sorted((stated.score, stated.bound))
        if max(fresh.score, fresh.bound) < low or min(fresh.score, fresh.bound) > high:
            best = _span(stated.score, stated.bound), _span(fresh.score, fresh.bound)
            recount.differs("The best possible score", *best)
        elif not low <= fresh.bound <= high:
            recount.leaves_open(f"whether no committee scores better than {number(stated.bound)}")

    def _check_rounds(self, fresh: Sequence[Round]) -> None:
        """Only the first round that differs is told, since the rest follow from it."""
        pairs = zip_longest(self._stated.rounds, fresh)
        for position, (old, new) in enumerate(pairs, start=1):
            if not (old and new and _is_same_round(old, new)):
                self._recount.differs(f"Round {position}", self._told(old), self._told(new))
                return

    def _told(self, step: Round | None) -> str:
        if step is None:
            return "none"
        action = f"{'removes' if step.removes else 'elects'} {named([step.candidate], self._names)}"
        score = f" at {number(step.score)}" if step.exact else ""
        return action + score + (f" tied with {named(step.tied, self._names)}" if step.tied else "")

    def _check_ties(self) -> None:
        stated, fresh, recount = self._stated, self._fresh, self._recount
        if stated.tied is not None and fresh.tied is None:
            recount.leaves_open("whether other committees tie")
        elif stated.tied is not None and stated.tied != fresh.tied:
            recount.differs("Other committees tie", _yes_or_no(stated.tied), _yes_or_no(fresh.tied))
        for committee in stated.committees[1:]:
            if committee not in fresh.committees:
                self._check_is_a_winner(committee, ())
        missing = [c for c in fresh.committees if c not in stated.committees]
        if stated.complete and missing and stated.committee in fresh.committees:
            other = self._change(stated.committee, missing[0])
            recount.differences.append(f"The record's list of ties lacks the committee {other}.")
        elif stated.complete and not fresh.complete:
            recount.leaves_open("whether the record lists every winning committee")


def _is_same_round(old: Round, new: Round) -> bool:
    choices = [(step.candidate, step.removes, set(step.tied)) for step in (old, new)]
    return choices[0] == choices[1] and (old.score == new.score or not (old.exact and new.exact))


def _shown(value: Fraction | None) -> str:
    return "none" if value is None else number(value)


def _span(*ends: Fraction) -> str:
    return " to ".join(map(number, sorted(set(ends))))


def _yes_or_no(fact: bool | None) -> str:
    return "yes" if fact else "no"
