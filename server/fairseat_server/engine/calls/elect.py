"""Answers a request to elect a committee."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace

from fairseat_api import (
    Committee,
    ElectRequest,
    InputError,
    Outcome,
    Progress,
    Round,
    Rule,
    Share,
    TieBreak,
)
from fairseat_server.engine.axioms.justified import wronged_by
from fairseat_server.engine.ballots.merged import Ballots
from fairseat_server.engine.clock import Clock, OutOfTimeError
from fairseat_server.engine.election import Election, Result
from fairseat_server.engine.registry import RULES
from fairseat_server.engine.sequential.winners import cut_short


def elect(
    request: ElectRequest,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Outcome:
    """Count an election. Raises `CancelledError` soon after `cancelled()` turns true."""
    clock = Clock.start(request.time_limit, cancelled, on_progress)
    rule = RULES.find(request.rule.id, "rule.id")
    arguments = rule.arguments(request.rule, "rule")
    if rule.counts_heads and request.profile.weight_scale != 1:
        raise InputError(
            f"{rule.info.id} counts voters, so the weights must be whole numbers", "profile.weights"
        )
    if request.ranking and not rule.info.ranks:
        able = ", ".join(info.id for info in RULES.infos() if info.ranks)
        raise InputError(f"{rule.info.id} gives no ranking; these rules do: {able}", "ranking")
    ballots, order = Ballots.of(request.profile), tie_order(request)
    ties = request.max_committees, request.tie_break, wronged_by
    election = Election(ballots, request.seats, clock, *ties)

    def count(election: Election) -> Result:
        try:
            return rule.run(election, **arguments)
        except OutOfTimeError:  # before the rule had any committee
            return cut_short(election, ())

    def run(election: Election) -> Result:
        return _with_ranking(count, election) if request.ranking else count(election)

    reordered = request.tie_order or request.tie_seed is not None
    result = _Renumbering(order).run(run, election) if reordered else run(election)
    return Outcome(
        rule=Rule(rule.info.id, **arguments),
        seats=request.seats,
        candidates=request.profile.candidates,
        tie_order=order,
        **vars(result),
    )


def tie_order(request: ElectRequest) -> tuple[int, ...]:
    """All candidates, most favoured first.

    A seed orders them by the SHA-256 of "seed:index", which anyone can redo in any language.
    """
    everyone = range(len(request.profile.candidates))
    if (seed := request.tie_seed) is not None:
        return tuple(sorted(everyone, key=lambda c: hashlib.sha256(b"%d:%d" % (seed, c)).digest()))
    return tuple(dict.fromkeys([*request.tie_order, *everyone]))


def _with_ranking(rule: Callable[[Election], Result], election: Election) -> Result:
    """Count on until every candidate has had a round."""
    if not (result := rule(election)).proven:
        return result
    removes = all(step.removes for step in result.rounds)
    seats = 1 if removes else election.ballots.candidates
    full = rule(replace(election, seats=seats, max_committees=1, tie_break=TieBreak.ANY))
    if not full.proven:
        return replace(result, proven=False)
    order = tuple(step.candidate for step in full.rounds)
    return replace(result, ranking=full.committees[0] + order[::-1] if removes else order)


class _Renumbering:
    """Numbers the candidates in the tie order while a rule runs, so that no rule deals with it."""

    def __init__(self, order: Sequence[int]) -> None:
        self._order = order

    def run(self, rule: Callable[[Election], Result], election: Election) -> Result:
        def report(progress: Progress) -> None:
            election.clock.report(replace(progress, committee=self._committee(progress.committee)))

        clock = replace(election.clock, on_progress=election.clock.on_progress and report)
        order = self._order
        result = rule(replace(election, ballots=election.ballots.renumbered(order), clock=clock))
        payments = result.payments
        shares = (Share(ballot, order[c], weight) for ballot, c, weight in result.assignment)
        return replace(
            result,
            committees=tuple(map(self._committee, result.committees)),
            rounds=tuple(map(self._round, result.rounds)),
            assignment=tuple(sorted(shares)),
            payments=payments
            and replace(payments, prices=tuple((order[c], price) for c, price in payments.prices)),
            ranking=tuple(order[c] for c in result.ranking),
        )

    def _committee(self, committee: Committee) -> Committee:
        return tuple(sorted(self._order[member] for member in committee))

    def _round(self, step: Round) -> Round:
        return replace(
            step,
            candidate=self._order[step.candidate],
            tied=tuple(self._order[c] for c in step.tied),
            scores={self._order[c]: score for c, score in step.scores.items()},
        )
