"""Starts worker processes, for the service and for sweeps."""

import os
import subprocess
import sys

_ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


def cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def spawn(module: str, descriptor: int) -> subprocess.Popen[bytes]:
    """Run a module in a fresh interpreter that finds the modules we do, and give it a descriptor.

    A fork would copy gRPC's threads, and multiprocessing would run the caller's script again.
    """
    environment = os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)}
    environment.pop("FAIRSEAT_TOKENS", None)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, str(descriptor)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        env=environment,
        pass_fds=[descriptor],
        process_group=0,  # out of reach of a terminal's Ctrl-C
    )
