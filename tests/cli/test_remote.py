import pytest

from tests.cli.running import TOWN, fairseat


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["elect", TOWN, "-k", 4, "--rule", "gav-refined", "--rounds", "--max-committees", 5], 0),
        (["elect", TOWN, "-k", 5, "--rule", "monroe", "--tie-seed", 7, "--json"], 0),
        (["elect", TOWN, "-k", 5, "--rule", "thiele:weights=-1"], 2),
        (["audit", TOWN, "--committee", "0,1,2,3,5"], 1),
        (["audit", TOWN, "--committee", "0,1,2,3,5", "--json"], 1),
        (["rules"], 0),
        (["rules", "--json"], 0),
    ],
)
def test_a_server_changes_nothing(server, arguments, status):
    embedded = fairseat(*arguments)
    assert embedded.status == status
    assert fairseat(*arguments, "--server", server) == embedded
