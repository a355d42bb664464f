"""The parts of a printed result."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from fairseat.cli import wording
from fairseat.cli.terminal import Block, Cell, columns, heading, styled, table
from fairseat.cli.wording import counted
from fairseat_api import Committee, Outcome, Profile, Report, Round, Verdict

_COLOURS = {Verdict.HOLDS: "green", Verdict.VIOLATED: "red", Verdict.UNDECIDED: "yellow"}


def title(subject: str, profile: Profile, seats: int) -> Block:
    sizes = {"seat": seats, "candidate": len(profile.candidates), "voter": profile.total_weight}
    return heading(f"{subject}: {', '.join(counted(size, noun) for noun, size in sizes.items())}")


def members(profile: Profile, committee: Committee, role: str) -> Block:
    approvals = profile.approvals()
    rows = ([str(c), f"{approvals[c]:,}", profile.candidates[c]] for c in committee)
    return table(["Index", "Approvals", role], rows, numeric=2)


def summary(outcome: Outcome, report: Report) -> Block:
    score = [] if outcome.score is None else [["Score", wording.number(outcome.score)]]
    facts = [*score, ["Proven", wording.proof(outcome)], ["Ties", wording.ties(outcome)]]
    return columns([*facts, *_verdict_rows(report)])


def verdicts(report: Report) -> Block:
    return columns(_verdict_rows(report))


def _verdict_rows(report: Report) -> Iterator[Sequence[Cell]]:
    for finding in report.findings:
        verdict = Text.assemble((finding.verdict, _COLOURS[finding.verdict]))
        if finding.witness:
            verdict += styled(f": {wording.violation(finding, finding.witness, report)}")
        elif finding.verdict == Verdict.UNDECIDED:
            verdict += styled(f": {finding.method}")
        yield wording.label(finding.axiom), verdict


def tied_committees(outcome: Outcome) -> Block:
    """Each other winning committee, by how it differs from the first."""
    first, *others = map(set, outcome.committees)
    names = outcome.candidates
    rows = [
        [str(position), _change(sorted(other - first), sorted(first - other), names)]
        for position, other in enumerate(others, start=2)
    ]
    return table(["Committee", "Difference from the first"], rows, numeric=1) if rows else []


def _change(gained: list[int], lost: list[int], names: Sequence[str]) -> str:
    if gained and lost:
        return f"{wording.named(gained, names)} instead of {wording.named(lost, names)}"
    return f"{'with' if gained else 'without'} {wording.named(gained or lost, names)}"


def rounds(outcome: Outcome) -> Block:
    rows = [
        [str(position), wording.decimal(step.score), _contest(step, outcome.candidates)]
        for position, step in enumerate(outcome.rounds, start=1)
    ]
    return table(["Round", "Score", "Elected"], rows, numeric=2) if rows else []


def _contest(step: Round, names: Sequence[str]) -> str:
    elected = wording.named([step.candidate], names)
    if step.tied:
        return f"{elected}, tied with {wording.named(step.tied, names, most=3)}"
    for rival, score in step.scores.items():
        if rival != step.candidate:
            return f"{elected}, ahead of {wording.named([rival], names)} ({wording.decimal(score)})"
    return elected
