import json
from fractions import Fraction

from fairseat_api import Axiom, Finding, Outcome, Report, Rule, Verdict, Witness
from fairseat_api.wire import to_json

NAMES = ("Ann", "Łucja")
OUTCOME = Outcome(Rule("pav"), 1, NAMES, ((1,),), Fraction(7, 2), False, None, None, False, (0, 1))
FINDING = Finding(Axiom("jr"), Verdict.VIOLATED, "counted", Witness((0, 1), 2**65, (0,), 1, 0))
REPORT = Report(NAMES, (1,), 1, 2**65, (FINDING,))


def test_outcome_names_the_winners_and_says_that_it_is_unproven():
    response = json.loads(to_json(OUTCOME))
    assert list(response) == ["outcome"]
    outcome = response["outcome"]
    assert outcome["committees"] == [{"indices": [1], "names": ["Łucja"]}]
    assert outcome["score"] == {"numerator": "7", "denominator": "2", "approximation": 3.5}
    assert outcome["proven"] is False
    assert not {"tied", "bound"} & set(outcome)


def test_outcome_can_bring_a_report():
    response = json.loads(to_json(OUTCOME, REPORT))
    assert response == json.loads(to_json(OUTCOME)) | json.loads(to_json(REPORT))
    assert response["report"]["findings"][0]["witness"] == {
        "ballots": [0, 1],
        "weight": "36893488147419103232",
        "candidates": {"indices": [0], "names": ["Ann"]},
        "deserves": 1,
        "has": 0,
        "multipliers": [],
    }
