import json

import pytest

from tests.cli.running import TOWN, fairseat, write_election, write_hard_election
from tests.formats.samples import DAT, STAKED

SAME = "Same: the recount confirms all that the record states.\n"


@pytest.fixture
def record(tmp_path):
    return tmp_path / "result.json"


@pytest.mark.parametrize(
    "command",
    [
        ["elect", TOWN, "-k", 3, "--rule", "seqpav", "--tie-seed", 4, "--max-committees", 9],
        ["elect", TOWN, "-k", 3, "--categories", "No", "--tie-order", "Ivo", "--tie-break", "jr"],
        ["audit", TOWN, "--committee", "0,1,2,3,5", "--quota", "droop", "-k", 6],
    ],
)
def test_what_is_saved_verifies(record, command):
    assert fairseat(*command, "--save", record) == fairseat(*command)
    assert fairseat("verify", record, TOWN) == (0, SAME, "")
    assert json.loads(record.read_text())["source"]["file"] == "town.cat"
    assert str(TOWN.parent) not in record.read_text()
    assert list(record.parent.iterdir()) == [record]


def test_encoding_and_line_ends_do_not_matter(record, tmp_path):
    fairseat("elect", TOWN, "-k", 5, "--save", record)
    for file, text in (tmp_path / "b.cat", TOWN.read_text()), (record, record.read_text()):
        file.write_text(text, "utf-16", newline="\r\n")
    assert fairseat("verify", record, tmp_path / "b.cat") == (0, SAME, "")


def test_stakes_are_found_beside_the_ballots(record, tmp_path):
    ballots, stakes = tmp_path / "a.cat", tmp_path / "a.dat"
    ballots.write_text(STAKED)
    stakes.write_text(DAT)
    fairseat("elect", ballots, "-k", 1, "--weights", stakes, "--save", record)
    assert fairseat("verify", record, ballots).out == SAME
    moved = stakes.rename(tmp_path / "b.dat")
    assert fairseat("verify", record, ballots).status == 2
    assert fairseat("verify", record, ballots, "--weights", moved).out == SAME


def test_changed_ballots_are_told_as_text(record, tmp_path):
    names = ["[red]Ann", "\x1b[2JBo"]
    fairseat("elect", write_election(tmp_path, names, [[0], [0], [1]]), "-k", 1, "--save", record)
    status, out, _ = fairseat("verify", record, write_election(tmp_path, names, [[0], [1], [1]]))
    assert status == 1
    assert 'Approvals of "[red]Ann": 2 in the record, 1 in the ballots (-1).' in out
    assert r'committee is one with "\x1b[2JBo" instead of "[red]Ann"' in out


def test_a_recount_out_of_time_is_not_settled(record, tmp_path):
    hard = write_hard_election(tmp_path)
    fairseat("elect", hard, "-k", 3, "--rule", "cc", "--save", record)
    status, out, _ = fairseat("verify", record, hard, "--time-limit", 0)
    assert (status, out.partition(":")[0]) == (3, "Not settled")
    assert "whether the recorded committee wins" in out


def test_the_ballots_are_never_replaced(tmp_path):
    ballots = write_election(tmp_path, ["Ann"], [[0]])
    before, link = ballots.read_bytes(), tmp_path / "link.json"
    link.symlink_to(ballots)
    for target in ballots, link:
        status, _, err = fairseat("elect", ballots, "-k", 1, "--save", target)
        assert (status, "--save: the record would replace" in err) == (2, True)
    assert ballots.read_bytes() == before


def test_what_is_no_record_is_bad_input(record):
    assert "not a Fairseat record" in fairseat("verify", TOWN, record).err
    assert fairseat("verify", record, TOWN).status == 2


def test_a_table_is_read_as_the_record_says(record, tmp_path):
    table = tmp_path / "votes.csv"
    table.write_text("Name,Ann,Bo\nx,yes,maybe\ny,no,maybe\nz,no,yes\n")
    fairseat("elect", table, "-k", 1, "--meanings", "maybe=yes", "--save", record)
    assert json.loads(record.read_text())["source"]["options"] == {"meanings": {"maybe": "yes"}}
    assert fairseat("verify", record, table) == (0, SAME, "")
