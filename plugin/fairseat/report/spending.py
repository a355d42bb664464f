"""Where the voters' money went, and what each loser's supporters had left. For display only."""

from typing import NamedTuple

import numpy as np

from fairseat.report.tables import told_apart
from fairseat_api import Funding, FundingReport, Profile
from fairseat_api.model.terms import Scrutiny
from fairseat_api.text.funding import money
from fairseat_api.text.wording import amount

_MOST_LOSERS = 300
_MOST_WINNERS = 3


class Line(NamedTuple):
    name: str
    votes: str
    cost: str
    fate: str
    is_funded: bool
    by_greedy: bool
    cover: str
    """For a loser, how much of its cost its supporters could still pay."""
    went_to: list[tuple[str, str]]
    """The winners on which they spent most, with the amounts."""


def lines(scrutiny: Scrutiny, result: Funding | FundingReport, greedy: Funding) -> list[Line]:
    profile, currency = scrutiny.profile, scrutiny.cast.projects.currency
    names, votes = told_apart(profile.candidates), scrutiny.valid.approvals()
    ranked = sorted(range(len(names)), key=lambda project: -votes[project])
    losers = [project for project in ranked if project not in result.funded][:_MOST_LOSERS]
    fates = dict.fromkeys(result.funded, "Funded") | dict.fromkeys(
        scrutiny.terms.withdrawn, "Withdrawn"
    )
    fates |= dict.fromkeys(scrutiny.unsupported, "Too few votes")
    purses = _Purses(profile, result)

    def line(project: int) -> Line:
        cost, cover, went_to = result.costs[project], "", []
        if project not in fates and votes[project] and cost:
            left, paid = purses.of_supporters(project)
            share = "all" if left >= cost else f"{int(100 * left / cost)}%"
            cover = f"{money(round(left), currency)}, {share} of its cost"
            largest = sorted(paid, key=paid.__getitem__, reverse=True)[:_MOST_WINNERS]
            went_to = [(names[p], money(round(paid[p]), currency)) for p in largest if paid[p]]
        return Line(
            names[project],
            amount(votes[project], profile.weighing),
            "" if project in scrutiny.cast.projects.withdrawn else money(cost),
            fates.get(project, "Not funded"),
            project in result.funded,
            project in greedy.funded,
            cover,
            went_to,
        )

    shown = {*result.funded, *greedy.funded, *losers}
    return [line(project) for project in ranked if project in shown]


class _Purses:
    """The count's own payments. A project that has none is split evenly among its supporters."""

    def __init__(self, profile: Profile, result: Funding | FundingReport) -> None:
        offsets, approved, weights = profile.packed
        order = np.argsort(approved, kind="stable")
        rows = np.repeat(np.arange(len(weights)), np.diff(offsets))[order]
        ends = np.searchsorted(approved[order], np.arange(1, len(profile.candidates)))
        self._supporters, self._weights = np.split(rows, ends), weights.astype(float)
        payments = result.payments if isinstance(result, Funding) else None
        share = payments.budget if payments else result.budget / profile.total_weight
        prices = dict(payments.prices) if payments else {}
        self._left, self._paid = np.full(len(weights), float(share)), {}
        for project in dict.fromkeys([*prices, *result.funded]):
            own = self._supporters[project]
            if project in prices:
                each = np.minimum(self._left[own], float(prices[project]))
            else:
                each = np.full(
                    len(own), float(result.costs[project]) / (self._weights[own].sum() or 1)
                )
            self._left[own] = np.maximum(self._left[own] - each, 0)
            self._paid[project] = each * self._weights[own]

    def of_supporters(self, loser: int) -> tuple[float, dict[int, float]]:
        """What they have left, and what they paid for each winner."""
        theirs = np.zeros(len(self._weights), bool)
        theirs[self._supporters[loser]] = True
        paid = {p: float(self._paid[p] @ theirs[self._supporters[p]]) for p in self._paid}
        return float((self._left * self._weights) @ theirs), paid
