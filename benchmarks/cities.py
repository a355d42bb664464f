"""Rules and audits on two cities' ballots, and the hard rules on a French district's."""

from pathlib import Path

import fairseat
from benchmarks.measuring import FRENCH, LODZ, WARSAW, Targets, alone, for_peer, require, timed

SEATS = 20
SEQUENTIAL = ("seqpav", "seqcc", "seqphragmen", "equal-shares")


def ours(path: Path) -> dict[str, tuple[fairseat.Committee, float]]:
    profile = fairseat.load(path)
    most_approved = fairseat.elect(profile, SEATS, "av").committee  # also merges the ballots
    results = {}
    for rule in (*SEQUENTIAL, "pav"):
        outcome, seconds = timed(fairseat.elect, profile, SEATS, rule)
        require(outcome.proven, f"{rule} is unproven")
        results[rule] = outcome.committee, seconds
    report, seconds = timed(fairseat.audit, profile, most_approved, "ejr")
    require(report["ejr"].verdict != "undecided", "EJR is undecided")
    return results | {"ejr": (most_approved, seconds)}


def city(targets: Targets, name: str, path: Path) -> None:
    from abcvoting import abcrules, properties

    results, megabytes = alone(ours, path)
    profile, peer = for_peer(fairseat.load(path)), {}
    for rule in SEQUENTIAL:
        committees, peer[rule] = timed(abcrules.compute, rule, profile, SEATS, resolute=True)
        require(committees[0] == set(results[rule][0]), f"the committees of {rule} differ")
        targets.faster(f"{name}: `{rule}`", results[rule][1], peer[rule], 200)
    targets.faster(f"{name}: `pav`, against `seqpav`", results["pav"][1], peer["seqpav"], 10)
    _, seconds = timed(properties.check_EJR_plus, profile, results["ejr"][0])
    targets.faster(f"{name}: EJR, against EJR+", results["ejr"][1], seconds, 10)
    targets.at_most(f"{name}: peak memory", megabytes, 500, "MB")


def district(targets: Targets) -> None:
    from abcvoting import abcrules

    profile = fairseat.load(FRENCH[0])
    for rule, times in (("monroe", 10), ("minimaxav", 1)):
        outcome, seconds = timed(fairseat.elect, profile, 8, rule)
        require(outcome.proven, f"{rule} is unproven")
        voters = for_peer(profile, merged=False)
        _, peer = timed(abcrules.compute, rule, voters, 8, algorithm="pulp-highs", resolute=True)
        targets.faster(f"French district, 8 seats: `{rule}`", seconds, peer, times)


def main() -> bool:
    targets = Targets()
    city(targets, "Warsaw 2026", WARSAW)
    city(targets, "Łódź 2022", LODZ)
    district(targets)
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
