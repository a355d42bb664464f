"""What the tests of sweeps share."""

import csv
import time

import psutil

_RULES = """
import os, pathlib, signal, time
from fairseat import Extension, RuleInfo

def fatal(profile, seats):
    if seats == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    yield range(seats)

def gated(profile, seats):
    folder = pathlib.Path(__file__).parent
    while seats == 3 and not (folder / "open").exists():
        (folder / "waiting").touch()
        time.sleep(0.02)
    yield range(seats)

FATAL = Extension(RuleInfo(id="fatal", name="Fatal", summary="Dies.", citation=""), fatal)
GATED = Extension(RuleInfo(id="gated", name="Gated", summary="Waits.", citation=""), gated)
"""


def install_rules(folder):
    """`fatal` kills its process at 2 seats. At 3 seats, `gated` waits for a file named `open`."""
    info = folder / "awkward-1.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: awkward\nVersion: 1\n")
    points = "[fairseat.rules]\nfatal = awkward:FATAL\ngated = awkward:GATED\n"
    (info / "entry_points.txt").write_text(points)
    (folder / "awkward.py").write_text(_RULES)
    return folder


def read(path):
    """The rows, without their seconds."""
    with path.open(encoding="utf-8", newline="") as file:
        return [{k: v for k, v in row.items() if k != "seconds"} for row in csv.DictReader(file)]


def column(path, name):
    return [row[name] for row in read(path)]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
