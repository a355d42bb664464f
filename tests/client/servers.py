"""`fairseat serve` as a process group of its own."""

import json
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.cli.running import COMMAND


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


class Replica:
    def __init__(self, process, log):
        self._process, self._log = process, log

    @property
    def address(self):
        return eventually(lambda: self.events("listening"))[0]["address"]

    def events(self, kind):
        log = self._log.read_text()
        assert self._process.poll() in (None, -signal.SIGKILL), log
        lines = [line for line in log.split("\n")[:-1] if line.startswith("{")]
        return [event for event in map(json.loads, lines) if event["event"] == kind]

    def signal(self, number):
        """Signal the workers too, as the loss of a machine would."""
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, number)


@contextmanager
def serving(*options):
    command = [*COMMAND, "serve", "--listen", "127.0.0.1:0", "--workers", "1", *map(str, options)]
    with TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with (
            log.open("w") as output,
            subprocess.Popen(command, stderr=output, start_new_session=True) as process,
        ):
            replica = Replica(process, log)
            try:
                yield replica
            finally:
                replica.signal(signal.SIGKILL)
