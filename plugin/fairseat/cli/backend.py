"""Where a command's work is done: in this process, or on a server."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from fairseat import front
from fairseat.cli.options.connection import Connection
from fairseat.cli.views import progress
from fairseat_api import Catalogue, Comparison, Counterexample, Found, Outcome, Report, RuleInfo

if TYPE_CHECKING:
    from fairseat_client import Client


@dataclass(frozen=True)
class Backend:
    elect: Callable[..., Outcome]
    audit: Callable[..., Report]
    compare: Callable[..., Comparison]
    find_committee: Callable[..., Found]
    find_counterexample: Callable[..., Counterexample]
    catalogue: Callable[[], Catalogue]
    listed_rule: Callable[[str], RuleInfo | None]


@contextmanager
def working(connection: Connection) -> Iterator[Backend]:
    """Give the calls to make, and show progress until they are over."""
    if connection.addresses:
        with connection.open() as client, progress.showing("Waiting for the server") as on_progress:
            yield _backend(client, on_progress)
    else:
        with progress.showing("Counting") as on_progress:
            yield _backend(None, on_progress)


def _backend(client: "Client | None", on_progress: progress.OnProgress | None) -> Backend:
    calls = front if client is None else client
    return Backend(
        partial(calls.elect, on_progress=on_progress),
        partial(calls.audit, on_progress=on_progress),
        partial(calls.compare, on_progress=on_progress),
        partial(calls.find_committee, on_progress=on_progress),
        partial(calls.find_counterexample, on_progress=on_progress),
        calls.catalogue,
        partial(_listed_rule, client),
    )


def _listed_rule(client: "Client | None", id: str) -> RuleInfo | None:
    if client is None:
        from fairseat_server import engine

        return engine.listed_rule(id)
    return {rule.id: rule for rule in client.catalogue().rules}.get(id)
