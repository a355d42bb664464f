from dataclasses import replace

import pytest

from fairseat import Finding, Verdict, front
from tests.cli.running import TOWN, fairseat


def test_a_violation_reads_as_a_sentence():
    status, out, _ = fairseat("audit", TOWN, "--committee", "Amara,Bruno,Chen,Dalia,Farah")
    assert status == 1
    group = "violated: 48 of 120 voters all approve"
    assert out.splitlines()[-4:] == [
        "JR    holds",
        f'PJR   {group} "Farah" and "Goran" and deserve 2 of 5 seats, '
        "but between them they approve only 1 winner.",
        f'EJR   {group} "Farah" and "Goran" and deserve 2 of 5 seats, '
        "but none of them approves more than 1 winner.",
        f'EJR+  {group} the unelected "Goran" and deserve 2 of 5 seats, '
        "but none of them approves more than 1 winner.",
    ]


def test_names_and_indices_may_be_mixed_and_repeated():
    status, out, err = fairseat("audit", TOWN, "--committee", "Amara, 1,2", "--committee", "5,6")
    assert status == 0
    assert [line.split()[-1] for line in out.splitlines()[3:8]] == (
        ["Amara", "Bruno", "Chen", "Farah", "Goran"]
    )
    assert "indices, counted from 0: 1 is 'Bruno'" in err


@pytest.mark.parametrize("axioms", [["jr,ejr:level=3"], ["jr", "--axiom", "EJR:level=3"]])
def test_chosen_axioms(axioms):
    status, out, _ = fairseat("audit", TOWN, "--committee", "0,1,2,3,5", "--axiom", *axioms)
    assert status == 0
    assert out.endswith("\nJR           holds\nEJR:level=3  holds\n")


def test_empty_seats_count():
    assert fairseat("audit", TOWN, "--committee", "Amara").status == 0
    assert fairseat("audit", TOWN, "--committee", "Amara", "-k", 3).status == 1


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["audit", "--committee", "0,1,2,5,6"], 3),
        (["audit", "--committee", "0,1,2,3,4"], 1),
        (["elect", "-k", 5], 3),
    ],
)
def test_undecided_is_status_3_unless_the_audit_found_a_violation(monkeypatch, arguments, status):
    def last_undecided(*arguments, audit=front.audit, **keywords):
        report = audit(*arguments, **keywords)
        *decided, last = report.findings
        undecided = Finding(last.axiom, Verdict.UNDECIDED, "time ran out")
        return replace(report, findings=(*decided, undecided))

    monkeypatch.setattr(front, "audit", last_undecided)
    result = fairseat(*arguments, TOWN)
    assert result.status == status
    assert result.out.endswith("undecided: time ran out\n")
