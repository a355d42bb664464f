"""What worked with release 0.1.0 still works. That release wrote `saved/` and the .txt files."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import fairseat
from fairseat import records
from tests.cli import running
from tests.released.surface import facts

HERE = Path(__file__).parent
SAVED = HERE / "saved"
COMMANDS = [json.loads(line) for line in (HERE / "commands.jsonl").read_text().splitlines()]
NOT_THE_WINNERS = {"threshold.record.json"}
"""That release let the tie order decide whom gav-threshold removes, and so elected others."""


def test_no_name_keyword_default_or_flag_is_gone():
    assert set((HERE / "surface.txt").read_text().splitlines()) - set(facts()) == set()


def test_a_program_prints_what_it_did(tmp_path):
    command = [sys.executable, HERE / "program.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout == (HERE / "program.txt").read_text(), done.stderr


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.record.json")), ids=lambda path: path.name)
def test_a_record_opens_whole_and_is_confirmed(path):
    record = records.load(path)
    assert json.loads(records.to_json(record)) == json.loads(path.read_text())
    result = fairseat.recheck(path, SAVED / record.source.file)
    assert result.unsettled == ()
    assert result.same == (path.name not in NOT_THE_WINNERS)


def test_a_json_profile_opens_whole():
    profile = fairseat.load(SAVED / "weighted.json")
    assert profile == fairseat.Profile.from_ballots(
        [[0, 1], [], [2], [1, 2]], ["Ann", "Zoë", "Li, Bo"], ["5/2", 1, 2**62, 0]
    )
    assert "A note." in profile.notes


def holds(new, old):
    """Later releases may add keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("run", COMMANDS, ids=lambda run: run["command"])
def test_a_command_gives_the_same_status_and_json(run, monkeypatch):
    monkeypatch.chdir(SAVED)
    result = running.fairseat(*shlex.split(run["command"]))
    assert result.status == run["status"]
    assert "json" not in run or holds(json.loads(result.out), run["json"])
