"""Hard searches: PAV on noisy party slates, and Chamberlin-Courant beside SCIP (`pyscipopt`)."""

import time

import numpy as np

import fairseat
from benchmarks.measuring import DATA, Targets, peer_seqpav_on_warsaw, require, timed
from fairseat import Profile

SEATS = 30
CONFERENCE = DATA / "preflib/00037-00000003.cat"


def party_slates(seed: int) -> Profile:
    """5,000 voters and ten slates of 15, with party sizes that fall as 1/rank."""
    draw, sizes = np.random.default_rng(seed), 1 / np.arange(1, 11)
    parties = draw.choice(10, 5000, p=sizes / sizes.sum())
    chances = np.where(parties[:, None] == np.arange(150) // 15, 0.9, 0.02)
    return Profile.from_matrix(draw.random(chances.shape) < chances)


def covered_by_scip(profile: Profile) -> tuple[int, float]:
    """The most voters that a committee covers, by the textbook program, and the seconds."""
    from pyscipopt import Model, quicksum

    start, model = time.perf_counter(), Model()
    model.hideOutput()
    elected = [model.addVar(vtype="B") for _ in profile.candidates]
    model.addCons(quicksum(elected) == SEATS)
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        model.addCons(model.addVar(ub=1, obj=weight) <= quicksum(elected[c] for c in ballot))
    model.setMaximize()
    model.optimize()
    return round(model.getObjVal()), time.perf_counter() - start


def main() -> bool:
    targets, yardstick = Targets(), peer_seqpav_on_warsaw()
    for seed in range(5):
        what = f"`pav` on party slates of seed {seed}, against `seqpav` on Warsaw"
        profile = party_slates(seed)
        outcome, seconds = timed(fairseat.elect, profile, SEATS, time_limit=10)
        if outcome.proven:
            targets.faster(what, seconds, yardstick, 1)
        else:
            assert outcome.score and outcome.bound
            gap = f"gap {float(outcome.bound / outcome.score - 1):.2%} after 10 s"
            targets.row(what, f"{gap} | {yardstick:.3g} s |", "1x", met=False)
    profile = fairseat.load(CONFERENCE)
    best, peer = covered_by_scip(profile)
    for threads in (1, 2):
        outcome, seconds = timed(fairseat.elect, profile, SEATS, "cc", threads=threads)
        require(outcome.proven and outcome.score == best, "cc is unproven, or differs from SCIP")
        targets.faster(f"`cc` on {CONFERENCE.stem}, `threads={threads}`", seconds, peer, 3)
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
