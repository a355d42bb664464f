"""Equal Shares on a city's budget, against one count by pabutools."""

import time

import fairseat
from benchmarks.measuring import WARSAW, Targets, alone, require, timed

ONE_COUNT = "equal-shares-without-completion"


def ours() -> tuple[set[str], float, float]:
    profile = fairseat.load(WARSAW)
    fairseat.fund(profile, "greedy")  # merges the ballots
    (one, seconds), (add1, in_all) = (timed(fairseat.fund, profile, r) for r in (ONE_COUNT, "add1"))
    require(one.proven and add1.proven, "unproven")
    return {profile.projects.ids[project] for project in one.funded}, seconds, in_all


def main() -> bool:
    from pabutools.election import Cost_Sat, parse_pabulib
    from pabutools.rules import method_of_equal_shares

    (funded, one, add1), megabytes = alone(ours)
    instance, ballots = parse_pabulib(str(WARSAW))
    start = time.perf_counter()
    theirs = method_of_equal_shares(instance, ballots, sat_class=Cost_Sat)
    peer, targets = time.perf_counter() - start, Targets()
    require(funded == {project.name for project in theirs}, "the funded projects differ")
    targets.faster("One exact count", one, peer, 400)
    targets.faster("All of add1", add1, peer, 5)
    targets.at_most("Peak memory", megabytes, 500, "MB")
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
