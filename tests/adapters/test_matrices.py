import numpy as np
import pandas as pd
import pytest
from prefsampling.approval import impartial
from scipy import sparse

from fairseat import InputError, Profile

ROWS = [[1, 0, 1, 0], [0, 0, 0, 0], [0, 1, 1, 0]]
FORMS = [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array, pd.DataFrame]


@pytest.mark.parametrize("kind", [int, bool, float])
@pytest.mark.parametrize("form", [*FORMS, np.ndarray.tolist])
def test_a_matrix_is_read(form, kind):
    profile = Profile.from_matrix(form(np.array(ROWS, kind)), weights=[2, 1, "1/2"])
    assert profile == Profile.from_ballots([[0, 2], [], [1, 2]], 4, [2, 1, "1/2"])


def test_a_frame_names_the_candidates():
    frame = pd.DataFrame({"Ann": [True, False], 7: [1, 1]})
    assert Profile.from_matrix(frame) == Profile.from_ballots([["Ann", "7"], ["7"]])


def test_a_stored_zero_is_no_approval_and_the_matrix_is_left_alone():
    matrix = sparse.csr_array(([0, 1], [0, 1], [0, 2]))
    assert Profile.from_matrix(matrix).ballots == ((1,),)
    assert matrix.nnz == 2


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.array([[0, 1], [2, 0]]), "row 1, column 0: an entry must be 0 or 1, not 2"),
        (np.array([[0, np.nan]]), "row 0, column 1: .* not nan"),
        (pd.DataFrame({"a": [1, 1], "b": [1, None]}, dtype="Int64"), "row 1, column 1"),
        (sparse.coo_array(([1, 1], ([0, 0], [1, 1]))), "row 0, column 1: .* not 2"),
        ([["1", "0"]], "not '1'"),
        (np.ma.array([[1, 0]], mask=[[1, 0]]), "masked"),
        ([0, 1], "a row for each ballot"),
        ([[0, 1], [1]], "differ in length"),
    ],
)
def test_a_bad_matrix_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        Profile.from_matrix(matrix)


@pytest.mark.parametrize("form", FORMS)
def test_a_matrix_is_not_taken_for_lists_of_candidates(form):
    with pytest.raises(InputError, match="from_matrix"):
        Profile.from_ballots(form(np.array(ROWS)))


def test_an_array_of_indices_still_is():
    assert Profile.from_ballots(np.array([[0, 2], [1, 2]])).approvals() == [1, 1, 2]


def test_prefsampling():
    votes = impartial(num_voters=20, num_candidates=6, p=0.3, seed=1)
    assert list(map(set, Profile.from_ballots(votes, candidates=6).ballots)) == votes
