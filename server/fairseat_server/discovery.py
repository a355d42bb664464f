"""Finds the rules that installed packages offer, by reading their metadata for the engine."""

from collections.abc import Callable
from typing import NamedTuple

GROUP = "fairseat.rules"


class Offer(NamedTuple):
    package: str
    id: str
    load: Callable[[], object]
    """Imports the package's code."""


def offers() -> list[Offer]:
    """In order of package and id, so that a clash ends the same way on every machine."""
    from importlib.metadata import entry_points

    found = (
        Offer(str(point.dist and point.dist.name), point.name.lower(), point.load)
        for point in entry_points(group=GROUP)
    )
    return sorted(found, key=lambda offer: (offer.package, offer.id))
