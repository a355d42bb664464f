"""The time limit, threads, cancellation and progress of one call."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from fairseat_api import CancelledError, Progress

OVERTIME = 1.0
"""The seconds past the time limit in which work that any answer needs may still finish."""


class OutOfTimeError(Exception):
    """Unwinds a search whose time is up. It never leaves the engine."""


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    cancelled: Callable[[], bool] | None = None
    on_progress: Callable[[Progress], None] | None = None
    overtime: float = math.inf
    threads: int = 1

    @staticmethod
    def start(
        seconds: float,
        cancelled: Callable[[], bool] | None = None,
        on_progress: Callable[[Progress], None] | None = None,
        threads: int = 1,
    ) -> "Clock":
        deadline = time.monotonic() + seconds
        return Clock(deadline, cancelled, on_progress, deadline + OVERTIME, threads)

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def within(self, seconds: float) -> "Clock":
        """This clock, stopping after `seconds` at the latest."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def check(self) -> None:
        """Stop if the call is cancelled or the time is up."""
        self.check_cancelled()
        if time.monotonic() >= self.deadline:
            raise OutOfTimeError

    def check_overtime(self) -> None:
        """Stop if the call is cancelled or well past its time: for work that is usually quick."""
        self.check_cancelled()
        if time.monotonic() >= self.overtime:
            raise OutOfTimeError

    def check_cancelled(self) -> None:
        """Stop only if the call is cancelled: for quick work that any answer needs."""
        if self.cancelled is not None and self.cancelled():
            raise CancelledError("the call was cancelled")

    def report(self, progress: Progress) -> None:
        if self.on_progress is not None:
            self.on_progress(progress)
