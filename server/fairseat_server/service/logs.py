"""The server's log: on stderr, plain for a terminal and otherwise one JSON object a line."""

import sys
from contextlib import suppress
from typing import cast

import structlog
from structlog.typing import FilteringBoundLogger as Logger

__all__ = ["Logger", "open_log"]


class _Stderr:
    """Writes lines. If the log's reader has gone, that must not fail the calls."""

    def info(self, line: str) -> None:
        with suppress(OSError, ValueError):
            sys.stderr.write(line + "\n")
            sys.stderr.flush()

    debug = warning = error = exception = critical = info


def open_log() -> Logger:
    """A logger of our own, so that a host program's structlog settings stay as they are."""
    render = (
        structlog.dev.ConsoleRenderer(exception_formatter=structlog.dev.plain_traceback)
        if sys.stderr.isatty()
        else structlog.processors.JSONRenderer()
    )
    log = structlog.wrap_logger(
        _Stderr(),
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso"),
            # Tracebacks are plain text: a richer form would show local variables, and so ballots.
            structlog.processors.format_exc_info,
            render,
        ],
        wrapper_class=structlog.make_filtering_bound_logger("info"),
    )
    return cast(Logger, log.bind())
