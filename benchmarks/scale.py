"""From 100,000 to 1,000,000 distinct ballots, with 1,000 candidates and 100 seats."""

import numpy as np

import fairseat
from benchmarks.measuring import Targets, alone, require, timed

CANDIDATES, SEATS = 1000, 100


def election(size: int) -> fairseat.Profile:
    """Ballots of 5 to 15 draws by a power law, of which all but a handful are distinct."""
    lot = np.random.default_rng(1)
    popularity = np.arange(1, CANDIDATES + 1) ** -0.7
    offsets = np.append(0, lot.integers(5, 16, size).cumsum())
    approved = lot.choice(CANDIDATES, offsets[-1], p=popularity / popularity.sum())
    return fairseat.Profile(map(str, range(CANDIDATES)), offsets, approved)


def seconds(size: int) -> dict[str, float]:
    profile = election(size)
    committee = fairseat.elect(profile, SEATS, "av").committee  # also merges the ballots
    times = {"the EJR+ audit": timed(fairseat.audit, profile, committee, "ejr+")[1]}
    for rule in ("seqpav", "seqphragmen", "equal-shares"):
        outcome, times[f"`{rule}`"] = timed(fairseat.elect, profile, SEATS, rule)
        require(outcome.proven, f"{rule} is unproven")
    return times


def main() -> bool:
    targets = Targets()
    (small, _), (large, megabytes) = alone(seconds, 100_000), alone(seconds, 1_000_000)
    for what in small:
        growth = large[what] / small[what]
        figures = f"{small[what]:.3g} s to {large[what]:.3g} s | | {growth:.1f}x"
        targets.row(f"Growth of {what}", figures, "at most 15x", growth <= 15)
    targets.at_most("Peak memory", megabytes, 2000, "MB")
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
