"""Stake-weighted elections of Polkadot's size: 48,000 voters, 1,080 candidates, 300 seats."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import fairseat
from benchmarks import crate
from benchmarks.measuring import DATA, Targets, alone, peer_seqpav_on_warsaw, require, timed
from fairseat import Profile
from fairseat_api.model.profile import Committee

MAKER = DATA.parent / "tools/make_stake_election.py"
SEATS, PASSES, SEEDS = 300, 10, range(1, 6)


def read(folder: Path) -> Profile:
    profile = fairseat.load(folder / "stake.cat", weights=folder / "stake.dat")
    fairseat.elect(profile, 1, "av")  # merges the ballots
    return profile


def count(profile: Profile, seats: int, rule: str) -> tuple[Committee, float]:
    outcome, seconds = timed(fairseat.elect, profile, seats, rule, time_limit=None)
    require(outcome.proven, f"{rule} is unproven")
    return outcome.committee, seconds


def read_and_count(folder: Path, rule: str) -> float:
    return count(read(folder), SEATS, rule)[1]


def beside_the_crate(targets: Targets, profile: Profile, name: str) -> None:
    for seats in (SEATS, 2 * SEATS):
        committee, seconds = count(profile, seats, "seqphragmen")
        peer = crate.count(profile, seats, "seq", passes=0)
        require(committee == peer.committee, "the crate elects others")
        targets.faster(f"{name}: `seqphragmen`, {seats} seats", seconds, peer.seconds, 1)

    peer = crate.count(profile, SEATS, "seq", PASSES)
    backing, seconds = timed(fairseat.backing, profile, peer.committee)
    require(backing.least >= peer.least_backing * (1 - 1e-9), "the crate balances better")
    targets.faster(f"{name}: `backing`, against its balanced Phragmén", seconds, peer.seconds, 1)

    peer = crate.count(profile, SEATS, "phragmms", PASSES)
    for rule, times in (("phragmms", 5), ("maximin-support", 1)):
        _, seconds = count(profile, SEATS, rule)
        targets.faster(f"{name}: `{rule}`, against its PhragMMS", seconds, peer.seconds, times)


def beside_abcvoting(targets: Targets, folder: Path, name: str, yardstick: float) -> None:
    for rule in ("seqphragmen", "equal-shares", "pav"):
        seconds, megabytes = alone(read_and_count, folder, rule)
        targets.faster(f"{name}: `{rule}`, against `seqpav` on Warsaw", seconds, yardstick, 1)
        targets.at_most(f"{name}: `{rule}`, peak memory", megabytes, 1000, "MB")


def main() -> bool:
    targets, yardstick = Targets(), peer_seqpav_on_warsaw()
    for seed in SEEDS:
        with TemporaryDirectory() as folder:
            subprocess.run([sys.executable, MAKER, folder, f"--seed={seed}"], check=True)
            beside_the_crate(targets, read(Path(folder)), f"Seed {seed}")
            beside_abcvoting(targets, Path(folder), f"Seed {seed}", yardstick)
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
