from fractions import Fraction

import pytest

from fairseat_api.text.wording import named, number
from tests.cli.running import fairseat, write_election


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(0), "0"),
        (Fraction(2**64), "18446744073709551616"),
        (Fraction(1, 30000), "1/30000 (about 0.000033333)"),
        (Fraction(10**5000 + 7), "100000...000007 [5,001 digits]"),
        (Fraction(1, 3 * 10**5000), "1/300000...000000 [5,001 digits] (about 3.3333e-5001)"),
        (
            1 + Fraction(1, 10**40),
            "100000...000001 [41 digits]/100000...000000 [41 digits] (about 1.00000)",
        ),
    ],
    ids=range(6),
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_shared_name_gets_its_index():
    assert named([0, 1, 2], ["Jo", "Li, Ann", "Jo"]) == '"Jo" (0), "Li, Ann" and "Jo" (2)'


def test_a_long_list_is_cut():
    assert named(range(4), "abcd", most=2) == '"a", "b" and 2 others'


def test_a_group_of_one(tmp_path):
    file = write_election(tmp_path, ["a", "b", "c"], [[0, 1], [2]])
    assert (
        '1 of 2 voters approves "c" and deserves 1 of 2 seats, but approves no winner.\n'
        in fairseat("audit", file, "--committee", "a,b", "--axiom", "jr").out
    )
