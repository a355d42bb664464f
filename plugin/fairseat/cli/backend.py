"""Where a command's work is done: in this process, or on a server."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from fairseat import front
from fairseat.cli import progress
from fairseat_api import Catalogue, Counterexample, Found, Outcome, Report, RuleInfo


@dataclass(frozen=True)
class Backend:
    elect: Callable[..., Outcome]
    audit: Callable[..., Report]
    find_committee: Callable[..., Found]
    find_counterexample: Callable[..., Counterexample]
    catalogue: Callable[[], Catalogue]
    listed_rule: Callable[[str], RuleInfo | None]


@contextmanager
def working(server: str | None) -> Iterator[Backend]:
    """Give the calls to make, and show progress until they are over."""
    if server is None:
        from fairseat_server import engine

        with progress.showing("Counting") as on_progress:
            yield Backend(
                partial(front.elect, on_progress=on_progress),
                partial(front.audit, on_progress=on_progress),
                partial(front.find_committee, on_progress=on_progress),
                partial(front.find_counterexample, on_progress=on_progress),
                front.catalogue,
                engine.listed_rule,
            )
    else:
        with progress.showing("Waiting for the server"), front.connect(server) as remote:
            yield Backend(
                remote.elect,
                remote.audit,
                remote.find_committee,
                remote.find_counterexample,
                remote.catalogue,
                lambda id: {rule.id: rule for rule in remote.catalogue().rules}.get(id),
            )
