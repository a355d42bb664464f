"""The hardest of the paper's rules on ten real elections: what is proven in time, and the gaps."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import fairseat
from benchmarks.measuring import real_elections, timed

RULES = ("cc", "monroe", "minimaxav")


def cell(path: Path, seats: int, rule: str, time_limit: float) -> str:
    outcome, seconds = timed(
        fairseat.elect, fairseat.load(path), seats, rule, time_limit=time_limit
    )
    assert outcome.score is not None and outcome.bound is not None
    if outcome.proven:
        return f"{outcome.score}, proven in {seconds:.2g} s"
    gap = abs(outcome.bound / outcome.score - 1)
    return f"{outcome.score}, bound {outcome.bound} (gap {float(gap):.1%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1, help="runs at once; at most one a core")
    options = parser.parse_args()
    print(f"| Election | Seats | `{'` | `'.join(RULES)}` |\n| --- | --: |{' --- |' * len(RULES)}")
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        rows = {
            (path, seats): [pool.submit(cell, path, seats, rule, options.seconds) for rule in RULES]
            for path, seats in real_elections().items()
        }
        for (path, seats), cells in rows.items():
            print(
                f"| {path.stem} | {seats} | {' | '.join(c.result() for c in cells)} |", flush=True
            )


if __name__ == "__main__":
    main()
