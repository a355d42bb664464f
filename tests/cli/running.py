"""Ways to run the command, and elections to run it on."""

import os
import random
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from typing import NamedTuple

from fairseat.cli import main
from tests.shared import ROOT

TOWN = ROOT / "examples" / "town.cat"
COMMAND = [sys.executable, "-m", "fairseat"]


class Result(NamedTuple):
    status: int
    out: str
    err: str


def fairseat(*arguments):
    """Run the command in this process."""
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
        status = main([str(argument) for argument in arguments])
    return Result(status, out.getvalue(), err.getvalue())


def spawn(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
    """Start the command as a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.Popen(command, stdout=stdout, stderr=stderr, env=os.environ | environment)


def write_election(folder, names, ballots):
    """Save ballots, given as lists of indices, as a Pabulib file."""
    lines = [
        *["META", "key;value", f"num_projects;{len(names)}", f"num_votes;{len(ballots)}"],
        *["vote_type;approval", "PROJECTS", "project_id;cost;name"],
        *(f"{project};1;{name}" for project, name in enumerate(names)),
        *["VOTES", "voter_id;vote"],
        *(f"{voter};{','.join(map(str, ballot))}" for voter, ballot in enumerate(ballots)),
    ]
    path = folder / "election.pb"
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def write_hard_election(folder):
    """Uniform ballots leave a search for the best cover of 25 seats nothing to hold on to."""
    draw = random.Random(1)
    ballots = [draw.sample(range(200), 8) for _ in range(3000)]
    return write_election(folder, [f"c{i}" for i in range(200)], ballots)
