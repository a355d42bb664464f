import csv
import json

import pytest

from fairseat.spreadsheet import as_csv
from tests.cli.running import TOWN, fairseat, write_election, write_hard_election

NAMES = ["=1+1", "[red]x[/red]", "\x1b[2J", "<script>"]


def test_csv_has_a_row_for_each_rule():
    result = fairseat("compare", TOWN, "-k", 5, "--rule", "av,thiele:weights=1,1/2", "--csv")
    av, thiele = csv.DictReader(result.out.splitlines())
    assert (av["voters_with_nobody"], av["share_with_nobody"]) == ("52", "0.433333")
    assert (av["proven"], av["jr"], av["Emil"], av["Farah"]) == ("yes", "violated", "1", "0")
    assert (thiele["rule"], thiele["Farah"]) == ("thiele:weights=1,1/2", "1")
    assert result.status == 0


def test_json_has_what_follows_from_the_results():
    out = fairseat("compare", TOWN, "-k", 5, "--rule", "av", "--rule", "pav", "--json").out
    comparison = json.loads(out)["comparison"]
    assert comparison["shared"]["names"] == ["Amara", "Bruno", "Chen"]
    assert comparison["contestedSeats"] == 2
    assert comparison["results"][1]["unrepresented"]["denominator"] == "30"


def test_names_stay_text(tmp_path):
    command = "compare", write_election(tmp_path, NAMES, [[0, 1, 2, 3]]), "-k", 4
    shown = ["=1+1", "[red]x[/red]", r"\x1b[2J", "<script>"]
    assert all(f"  {name}\n" in fairseat(*command).out for name in shown)
    header = next(csv.reader(fairseat(*command, "--csv").out.splitlines()))
    assert header[-4:] == ["'=1+1", *shown[1:]]


@pytest.mark.parametrize("text", ["=A1", "+1", "-1", "@SUM(A1)", " =A1", "\uff1dA1"])
def test_a_formula_gets_an_apostrophe(text):
    assert as_csv([[text, f"a;{text}", "a-b", -1]]) == f'"\'{text}","a;\'{text}","a-b",-1\n'


def test_many_rules_and_axioms_leave_room_for_names(tmp_path):
    rules = ",".join(f"geom{base}" for base in range(2, 30))
    file = write_election(tmp_path, ["x" * 16, "y"], [[0], [0], [1]])
    out = fairseat("compare", file, "-k", 1, "--rule", rules, "--axiom", "all").out
    assert max(map(len, out.splitlines())) <= 80
    assert "B2" in out


def test_an_unproven_rule_says_so(tmp_path):
    hard = write_hard_election(tmp_path)
    status, out, _ = fairseat("compare", hard, "-k", 25, "--rule", "av,cc", "--time-limit", 0.1)
    assert (status, "B  Not proven: time ran out" in out) == (3, True)


def test_bad_usage():
    assert fairseat("compare", TOWN, "-k", 2, "--json", "--csv").status == 2
    assert "--rule: there is no rule" in fairseat("compare", TOWN, "-k", 2, "--rule", "av,pva").err
