"""What a worker process does to itself before it takes a call."""

import ctypes
import os
import resource
import signal
import sys
from contextlib import suppress
from pathlib import Path

_PR_SET_PDEATHSIG = 1


def follow_server() -> None:
    """End when the server does, and not before."""
    # A service manager may signal every process, while the server still drains its calls.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Elsewhere, or if the server has gone already, the closed socket ends the worker.
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def cap_memory(size: int) -> None:
    """Make allocations past `size` bytes fail, and be the first to go if the machine runs out."""
    _, most = resource.getrlimit(resource.RLIMIT_DATA)
    size = size if most == resource.RLIM_INFINITY else min(size, most)
    with suppress(ValueError):  # macOS refuses a cap below what the system has mapped
        resource.setrlimit(resource.RLIMIT_DATA, (size, most))
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def keep_secrets() -> None:
    """Leave no core file and print nothing: a warning or a rule's output could quote a ballot."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stderr.fileno())
