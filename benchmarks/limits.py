"""Every rule and axiom with a time limit of one second, on shapes that are awkward for the engine.

Each call runs in a process of its own, and must return within 3 s and 500 MB.
"""

import argparse
import multiprocessing
import resource
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import numpy as np

import fairseat
from benchmarks.measuring import Targets, peak_megabytes
from fairseat import Profile, Rule

SEATS, SECONDS, MEGABYTES = 1000, 3, 500
PARAMETERS = {"weights": [1, "1/4", 2], "level": SEATS}


def long_ballots(voters: int, longest: int, candidates: int) -> Profile:
    random = np.random.default_rng(1)
    sizes = random.integers(1, longest + 1, voters)
    ballots = [random.choice(candidates, size, replace=False).tolist() for size in sizes]
    return Profile.from_ballots(ballots, candidates)


def party_lists(parties: int, length: int) -> Profile:
    lists = [range(party * length, (party + 1) * length) for party in range(parties)]
    return Profile.from_ballots(lists, weights=[1000 + 337 * party for party in range(parties)])


def single_marks(voters: int, candidates: int) -> Profile:
    return Profile(
        map(str, range(candidates)), np.arange(voters + 1), np.arange(voters) % candidates
    )


SHAPES: dict[str, Callable[[], Profile]] = {
    "200 ballots of up to 1,000 of 2,000": lambda: long_ballots(200, 1000, 2000),
    "20 ballots of up to 20,000": lambda: long_ballots(20, 20_000, 20_000),
    "50,000 ballots of up to 16 of 2,000": lambda: long_ballots(50_000, 16, 2000),
    "2,000 ballots of up to 2,000": lambda: long_ballots(2000, 2000, 2000),
    "3 lists of 1,000": lambda: party_lists(3, 1000),
    "10 lists of 2,000": lambda: party_lists(10, 2000),
    "1 list of 20,000": lambda: party_lists(1, 20_000),
    "20,000 single marks": lambda: single_marks(20_000, 20_000),
    "2,000,000 single marks on 20,000": lambda: single_marks(2_000_000, 20_000),
}


def calls() -> dict[str, Rule | str]:
    """Each rule with the parameters that it needs, and each axiom."""
    catalogue = fairseat.catalogue()
    rules = {
        rule.id: Rule(
            rule.id, **{p.name: PARAMETERS[p.name] for p in rule.parameters if p.required}
        )
        for rule in catalogue.rules
    }
    return rules | {axiom.id: axiom.id for axiom in catalogue.axioms}


def run(shape: str, call: Rule | str, results: Connection) -> None:
    """An axiom is checked on the first candidates, and on some that are spread evenly."""
    resource.setrlimit(resource.RLIMIT_DATA, (4 * 2**30, 4 * 2**30))
    profile, slowest = SHAPES[shape](), 0.0
    for stride in [0] if isinstance(call, Rule) else [1, len(profile.candidates) // SEATS]:
        start = time.perf_counter()
        if isinstance(call, Rule):
            fairseat.elect(profile, SEATS, call, time_limit=1)
        else:
            fairseat.audit(profile, range(0, stride * SEATS, stride), call, time_limit=1)
        slowest = max(slowest, time.perf_counter() - start)
    results.send((slowest, peak_megabytes()))


def measured(shape: str, call: Rule | str) -> tuple[float, float]:
    """Seconds and megabytes, which are infinite for a call that fails or has to be stopped."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=run, args=(shape, call, theirs))
    process.start()
    process.join(4 * SECONDS)
    process.kill()
    return ours.recv() if ours.poll() else (np.inf, np.inf)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*", help="rules and axioms; by default all")
    parser.add_argument("--shape", default="", help="only the shapes whose names hold this")
    options = parser.parse_args()
    chosen = {id: call for id, call in calls().items() if id in (options.ids or [id])}
    targets = Targets()
    for shape in (shape for shape in SHAPES if options.shape in shape):
        figures = {id: measured(shape, call) for id, call in chosen.items()}
        for column, (most, unit) in enumerate([(SECONDS, "s"), (MEGABYTES, "MB")]):
            worst, *others = sorted(figures, key=lambda id: -figures[id][column])
            for id in [worst, *(id for id in others if figures[id][column] > most)]:
                targets.at_most(f"{shape}: `{id}`", figures[id][column], most, unit)
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
