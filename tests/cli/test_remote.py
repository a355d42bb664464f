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
        (["audit", TOWN, "--committee", "0,1,2,3,5", "--axiom", "all", "--quota", "droop"], 1),
        (["audit", TOWN, "--committee", "0,1,2,5,6", "--axiom", "all", "--json"], 1),
        (["compare", TOWN, "-k", 5], 0),
        (["find", TOWN, "-k", 5, "--axiom", "core"], 0),
        (["find", TOWN, "-k", 7, "--axiom", "perfect", "--json"], 1),
        (["counterexample", "--rule", "av", "--axiom", "jr", "--output", "av.cat"], 0),
        (["counterexample", "--rule", "av", "--axiom", "jr", "--output", "av.cat", "--json"], 0),
        (["rules"], 0),
        (["rules", "--json"], 0),
    ],
)
def test_a_server_changes_nothing(server, arguments, status, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    embedded = fairseat(*arguments)
    assert embedded.status == status
    assert fairseat(*arguments, "--server", server) == embedded
