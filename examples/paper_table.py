"""Rebuilds the closing table of Aziz et al., "Justified Representation in Approval-Based Committee
Voting", by searching for a counterexample in every cell. Prints Markdown.

    python examples/paper_table.py [--elections N] [--seed N]
"""

import argparse
from collections.abc import Iterator

from fairseat_api import Counterexample, CounterexampleRequest
from fairseat_server.engine import find_counterexample

RULES = {
    "AV": "av",
    "SAV": "sav",
    "MAV": "minimaxav",
    "RAV": "seqpav",
    "GAV": "seqcc",
    "Threshold GAV": "gav-threshold",
    "MonAV": "monroe",
    "PAV": "pav",
}
AXIOMS = ("jr", "ejr")

Table = dict[str, list[Counterexample]]
"""For each rule by its name in the paper, what the search found against each axiom."""


def rebuild(elections: int, seed: int) -> Table:
    def search(rule: str, axiom: str) -> Counterexample:
        # With no time limit, the table is the same on every machine.
        request = CounterexampleRequest.of(rule, axiom, seed=seed, time_limit=None)
        return find_counterexample(request, max_elections=elections)

    return {name: [search(rule, axiom) for axiom in AXIOMS] for name, rule in RULES.items()}


def verdicts(table: Table) -> Iterator[str]:
    yield from heading("Rule", "Id", *map(str.upper, AXIOMS))
    for name, results in table.items():
        yield row(name, f"`{RULES[name]}`", *map(verdict, results))


def verdict(result: Counterexample) -> str:
    if result.profile is None:
        return f"no failure in {result.tried:,} elections"
    tie = {False: "", True: ", on a tie", None: ", perhaps on a tie"}[result.hangs_on_tie]
    return f"**fails** at {result.seats} seats{tie}"


def counterexamples(table: Table) -> Iterator[str]:
    yield from heading("Rule", "Fails", "Seats", "Ballots", "Elected", "Group owed more")
    for name, results in table.items():
        failed: dict[tuple[str, ...], list[str]] = {}
        for result in results:
            if cells := evidence(result):
                failed.setdefault(cells, []).append(result.axiom.id.upper())
        for cells, axioms in failed.items():
            yield row(name, ", ".join(axioms), *cells)


def evidence(result: Counterexample) -> tuple[str, ...]:
    profile, report = result.profile, result.report
    if profile is None or report is None or (group := report.findings[0].witness) is None:
        return ()
    ballots = zip(profile.weights, profile.ballots, strict=True)
    return (
        str(report.seats),
        ", ".join(f"{weight}:&nbsp;{braces(ballot)}" for weight, ballot in ballots),
        braces(report.committee),
        f"{group.weight} of {report.total_weight} voters, sharing {braces(group.candidates)}: "
        f"deserves {group.deserves}, has {group.has}",
    )


def braces(candidates: tuple[int, ...]) -> str:
    return "{" + ",".join(str(candidate + 1) for candidate in candidates) + "}"


def heading(*titles: str) -> list[str]:
    return [row(*titles), "|---" * len(titles) + "|"]


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the paper's table of JR and EJR.")
    parser.add_argument("--elections", type=int, default=2000, help="how many to try in each cell")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.elections < 1 or not 0 <= arguments.seed < 2**64:
        parser.error("give at least 1 election, and a seed from 0 to 2^64 - 1")
    table = rebuild(arguments.elections, arguments.seed)
    print(*verdicts(table), "", *counterexamples(table), sep="\n")


if __name__ == "__main__":
    main()
