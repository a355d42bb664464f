"""BLT and ABIF."""

import pytest

from fairseat_api import InputError
from tests.formats.samples import ABIF, BLT, changed, read, refusal


def test_blt_with_a_withdrawal_equal_ranks_and_a_blank_ballot():
    profile = read(BLT, "a.blt")
    assert profile.candidates == ("Ann", 'Cy "C" Ng', "Di Park")
    assert (profile.ballots, profile.weights) == (((0, 1), (1, 2), ()), (2, 1, 1))
    assert "Left out the candidates who withdrew: 'Bo'." in profile.notes and not profile.doubts
    assert read(BLT, "a.blt", top_ranks=1).ballots == ((0,), (1, 2), ())


def test_blt_that_looks_ranked_is_doubted():
    ranked = changed(BLT, "1 2 3 0", "3 2 1 0")
    assert "look like rankings" in read(ranked, "a.blt").doubts[0]
    assert not read(ranked, "a.blt", top_ranks=2).doubts


def test_abif_with_declared_and_bracketed_names():
    profile = read(ABIF, "a.abif")
    assert profile.candidates == ("Ann Lee", "Cy #1", "Bo, Jr.")
    assert (profile.ballots, profile.weights) == (((0, 2), (0,), ()), (2, 1, 3))


@pytest.mark.parametrize(
    ("text", "approvals"),
    [("2:a>b=c\n1:c>a\n", [[2, 0, 1], [3, 2, 3]]), ("2:a/5,b/3\n1:b/0\n", [[2, 0], [2, 2]])],
)
def test_abif_ranks_and_ratings_need_an_option(text, approvals):
    with pytest.raises(InputError, match="; set ") as caught:
        read(text, "a.abif")
    assert [
        read(text, "a.abif", **way).approvals() for way in caught.value.suggestions
    ] == approvals


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (changed(BLT, "3=4", "3=5"), "a.blt", "line 4: there is no candidate 5"),
        (changed(BLT, "1 2 3 0", "1 2 3"), "a.blt", "line 3: a ballot is a weight"),
        (BLT.partition("\n0\n")[0], "a.blt", "the line 0 that ends the ballots is missing"),
        (BLT.partition('"Cy')[0], "a.blt", "the file has 3 ballots and 2 names, for 4"),
        (changed(ABIF, "3:", "three:"), "a.abif", "line 7: expected a count"),
        (changed(ABIF, "1:[Ann Lee]", "1:[Ann Lee"), "a.abif", "line 6: expected a candidate"),
    ],
    ids=range(6),
)
def test_a_broken_file_is_refused_with_its_line(text, name, cause):
    assert refusal(text, name).startswith(f"{name}: {cause}")
