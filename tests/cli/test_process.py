"""The command among signals, pipes and terminals."""

import os
import pty
import re
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from tests.cli.running import TOWN, spawn, write_election, write_hard_election


def read_until(terminal, marker=None):
    """What a terminal receives up to `marker`, or until the command leaves it."""
    seen, deadline = b"", time.monotonic() + 30
    with suppress(OSError):
        while not (marker and marker in seen) and time.monotonic() < deadline:
            if select.select([terminal], [], [], 1)[0]:
                if not (chunk := os.read(terminal, 4096)):
                    break
                seen += chunk
    return seen


@pytest.mark.parametrize("remote", [False, True])
def test_ctrl_c_stops_within_a_second(tmp_path, server, remote):
    election = ["elect", write_hard_election(tmp_path), "-k", 25, "--rule", "cc"]
    options = ["--server", server] if remote else []
    ours, theirs = pty.openpty()
    with spawn(*election, *options, stderr=theirs, TERM="xterm") as process:
        os.close(theirs)
        try:
            assert b"0:00:01" in read_until(ours, b"0:00:01")
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=1) == 130
            rest = read_until(ours)
        finally:
            process.kill()
            os.close(ours)
        assert process.stdout.read() == b""
    assert b"Traceback" not in rest
    assert b"\x1b[?25h" in rest, "the cursor is shown again"


def test_a_terminal_shows_the_stage_of_the_work():
    ours, theirs = pty.openpty()
    with spawn("elect", TOWN, "-k", 5, stderr=theirs, TERM="xterm") as process:
        os.close(theirs)
        assert b"checking " in read_until(ours)
        assert b"\x1b" not in process.stdout.read()
    os.close(ours)


def test_a_terminal_shows_a_servers_progress(tmp_path, server):
    election = ["elect", write_hard_election(tmp_path), "-k", 25, "--rule", "cc"]
    ours, theirs = pty.openpty()
    with spawn(*election, "--server", server, stderr=theirs, TERM="xterm") as process:
        os.close(theirs)
        try:
            assert re.search(rb"score [\d,]+, bound ", read_until(ours, b", bound "))
        finally:
            process.kill()
            os.close(ours)


def test_a_terminal_gets_wrapped_lines_and_literal_names(tmp_path):
    file = write_election(tmp_path, ["a", "b", "[blink]c\x1b[2J"], [[0, 1], [2]])
    ours, theirs = pty.openpty()
    audit = ["audit", file, "--committee", "a,b", "--axiom", "jr"]
    with spawn(*audit, stdout=theirs, TERM="xterm", COLUMNS="60"):
        os.close(theirs)
        shown = read_until(ours)
    os.close(ours)
    assert rb'"[blink]c\x1b[2J"' in shown
    assert b"\r\n       1 of 2 seats, but" in shown


def test_a_pipe_gets_no_progress_even_if_colour_is_forced():
    out, err = spawn("elect", TOWN, "-k", 5, FORCE_COLOR="1").communicate()
    assert b"\x1b" not in out + err


@pytest.mark.parametrize(
    ("arguments", "status"), [(["--help"], 0), (["audit", TOWN, "--committee", "2,3,4"], 1)]
)
def test_a_closed_pipe_changes_neither_the_status_nor_the_messages(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    process = spawn(*arguments, stdout=writer)
    os.close(writer)
    _, err = process.communicate()
    assert process.returncode == status
    assert all(line.startswith(b"Note: ") for line in err.splitlines())


def test_letters_that_the_terminal_lacks_become_escapes(tmp_path):
    file = write_election(tmp_path, ["Łódź"], [[0]])
    process = spawn("elect", file, "-k", 1, PYTHONIOENCODING="latin-1")
    assert "\\u0141ód\\u017a\n" in process.communicate()[0].decode("latin-1")
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("work", "unneeded"),
    [
        ("import fairseat", {"numpy", "typer", "grpc", "google.protobuf", "preflibtools"}),
        ("main(['elect', '--help'])", {"grpc", "google.protobuf", "preflibtools"}),
        (f"main(['elect', {str(TOWN)!r}, '-k5'])", {"grpc", "google.protobuf"}),
    ],
    ids=["import", "help", "elect"],
)
def test_heavy_libraries_load_only_when_needed(work, unneeded):
    code = f"import sys; from fairseat.cli import main; {work}; print(*sys.modules)"
    out = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert unneeded.isdisjoint(out.splitlines()[-1].split())
