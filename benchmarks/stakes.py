"""A stake-weighted election of Polkadot's size: 48,000 voters, 1,080 candidates, 300 seats."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import fairseat
from benchmarks.measuring import DATA, Targets, alone, peer_seqpav_on_warsaw, require, timed

MAKER = DATA.parent / "tools/make_stake_election.py"


def count(folder: Path, rule: str) -> float:
    profile = fairseat.load(folder / "stake.cat", weights=folder / "stake.dat")
    fairseat.elect(profile, 1, "av")  # merges the ballots
    outcome, seconds = timed(fairseat.elect, profile, 300, rule, time_limit=None)
    require(outcome.proven, f"{rule} is unproven")
    return seconds


def main() -> bool:
    targets, yardstick = Targets(), peer_seqpav_on_warsaw()
    with TemporaryDirectory() as folder:
        subprocess.run([sys.executable, MAKER, folder], check=True)
        for rule in ("seqphragmen", "equal-shares", "pav"):
            seconds, megabytes = alone(count, Path(folder), rule)
            targets.faster(f"`{rule}`, against `seqpav` on Warsaw", seconds, yardstick, 1)
            targets.at_most(f"`{rule}`: peak memory", megabytes, 1000, "MB")
        for rule in ("phragmms", "maximin-support"):
            targets.row(f"`{rule}`", f"{count(Path(folder), rule):.3g} s | |", "finishes", met=True)
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
