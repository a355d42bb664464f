"""The funding rules and their axioms. A rule takes the projects in the tie `order`."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from hypothesis import strategies as st

from tests.definitions.axioms import subsets
from tests.elections import Small, elections


@dataclass(frozen=True)
class City(Small):
    costs: tuple[Fraction, ...] = ()
    budget: Fraction = 0

    @cached_property
    def priced(self):
        return self.profile.with_money(self.costs, self.budget)

    def votes(self, project):
        return sum(w for ballot, w in self.cast if project in ballot)

    def cost(self, projects):
        return sum(self.costs[project] for project in projects)


@st.composite
def cities(draw, **sizes):
    election, random = draw(elections(**sizes)), draw(st.randoms(use_true_random=True))
    unit, most = random.choice([1, 1, 5, Fraction(1, 3)]), random.choice([2, 4, 30])
    costs = [
        unit * Fraction(random.randint(random.random() > 0.1, most))
        for _ in range(election.candidates)
    ]
    budget = unit * Fraction(random.randint(0, int(sum(costs) / unit) + 1))
    fields = election.candidates, election.seats, election.ballots, election.weights
    return City(*fields, tuple(costs), budget)


def greedy(city, order, skip=True, stretch=1, funded=()):
    for project in sorted(order, key=lambda project: -city.votes(project)):
        if project in funded:
            continue
        if stretch * city.costs[project] <= city.budget - city.cost(funded):
            funded = (*funded, project)
        elif not skip:
            break
    return tuple(sorted(funded))


def seqphragmen(city, order):
    loads, funded = [0] * len(city.cast), []

    def load(project):
        carried = sum(w * x for (b, w), x in zip(city.cast, loads, strict=True) if project in b)
        return (
            (city.costs[project] + carried) / city.votes(project)
            if city.votes(project)
            else math.inf
        )

    while rest := [project for project in order if project not in funded]:
        if city.cost([*funded, best := min(rest, key=load)]) > city.budget:
            break
        loads = [load(best) if best in b else x for (b, _), x in zip(city.cast, loads, strict=True)]
        funded.append(best)
    return tuple(sorted(funded))


def one_count(city, order, share=None, by_cost=True):
    purses, funded = [city.budget / city.n if share is None else share] * len(city.cast), []

    def price(project):
        own = sorted((x, w) for (b, w), x in zip(city.cast, purses, strict=True) if project in b)
        for i, (left, _) in enumerate(own):
            each = (city.costs[project] - sum(x * w for x, w in own[:i])) / sum(
                w for _, w in own[i:]
            )
            if each <= left:
                return each
        return None

    def key(project):
        unit = city.costs[project] if by_cost else 1
        return price(project) / (unit or 1), city.costs[project], -city.votes(project)

    while rest := [p for p in order if p not in funded and price(p) is not None]:
        each = price(best := min(rest, key=key))
        purses = [
            max(0, x - each * (best in b)) for (b, _), x in zip(city.cast, purses, strict=True)
        ]
        funded.append(best)
    return tuple(sorted(funded))


def add1(city, order, by_cost=True, until_exhaustive=False, step=1):
    share, funded = city.budget / city.n, one_count(city, order, by_cost=by_cost)
    while any(city.votes(project) and project not in funded for project in order):
        share = (share // step + 1) * Fraction(step)
        richer = one_count(city, order, share, by_cost)
        if city.cost(richer) > city.budget or (until_exhaustive and exhaustive(city, funded)):
            break
        funded = richer
    return funded


def compared(city, order, funded):
    other = greedy(city, order)
    lead = sum(
        w * ((len(b & {*other}) > len(b & {*funded})) - (len(b & {*other}) < len(b & {*funded})))
        for b, w in city.cast
    )
    return other if lead > 0 else funded


def max_welfare(city, order, by_cost=True):
    def key(projects):
        welfare = sum(city.votes(p) * (city.costs[p] if by_cost else 1) for p in projects)
        return welfare, [project in projects for project in order]

    return tuple(
        sorted(max((s for s in [(), *subsets(order)] if city.cost(s) <= city.budget), key=key))
    )


RULES = {
    "greedy": greedy,
    "greedy:skip=no": lambda city, order: greedy(city, order, False),
    "greedy:stretch=4/5": lambda city, order: greedy(city, order, False, Fraction(4, 5)),
    "seqphragmen": seqphragmen,
    "max-welfare": max_welfare,
    "max-welfare:utility=cardinality": lambda city, order: max_welfare(city, order, False),
    "equal-shares-without-completion": one_count,
    "equal-shares-without-completion:utility=cardinality": lambda c, order: one_count(
        c, order, None, False
    ),
    "equal-shares": add1,
    "equal-shares:step=1/2": lambda city, order: add1(city, order, step=Fraction(1, 2)),
    "equal-shares:utility=cardinality": lambda city, order: add1(city, order, False),
    "equal-shares:stop=exhaustive": lambda city, order: add1(city, order, True, True),
    "equal-shares:top_up=yes": lambda city, order: greedy(city, order, funded=add1(city, order)),
    "equal-shares:comparison=yes": lambda city, order: compared(city, order, add1(city, order)),
}


def claims(city, funded):
    """Each group with its share of the budget, and each loser that it shares."""
    for group in filter(None, subsets(city.cast)):
        share = city.budget * sum(w for _, w in group) / city.n
        for project in frozenset.intersection(*(b for b, _ in group)).difference(funded):
            yield [b.intersection(funded) for b, _ in group], share, city.costs[project]


def jr(city, funded):
    return not any(cost <= share and not any(got) for got, share, cost in claims(city, funded))


def ejr_plus(city, funded):
    return not any(
        max(map(city.cost, got)) + cost <= share for got, share, cost in claims(city, funded)
    )


def exhaustive(city, funded):
    losers = [p for p in range(city.candidates) if city.votes(p) and p not in funded]
    return all(city.cost([*funded, project]) > city.budget for project in losers)
