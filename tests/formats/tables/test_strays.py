"""Random elections with something in them that is no ballot are counted rightly, or refused."""

from collections import Counter
from random import Random

import pytest

from fairseat_api import InputError
from tests.formats.samples import read

NAMES = ["Ann", "Bo Lind", "Date", "Total", "Group", "Ip", "Ward", "Name", "Voter ID", "Comments"]
MARKS = [("x", ""), ("1", "0"), ("Yes", "No"), ("1", ""), ("TRUE", "FALSE"), ("✓", "")]


def election(random):
    """Everyone has a supporter and an opponent, since a constant column tells nothing."""
    names = random.sample(NAMES, random.randint(3, 6))
    ballots = [[n for n in names if random.random() < 0.5] for _ in range(random.randint(6, 14))]
    ballots += [names[:1], names[1:], names[::2]]
    random.shuffle(ballots)
    return names, ballots


def other_marks(marks, random):
    return random.choice([other for other in MARKS if other[0] != marks[0]])


def add_column(rows, heading, cells, random):
    at = random.randint(1, len(rows[0]))
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, [heading, *cells], strict=True)]


def nothing(rows, marks, random):
    return rows


def unlike_column(rows, marks, random):
    other = other_marks(marks, random)
    cells = [other[0], *(random.choice(other) for _ in rows[2:])]
    return add_column(rows, random.choice(["Paid", "Box", "Extra"]), cells, random)


def alike_column(rows, marks, random):
    return add_column(rows, "Extra", [random.choice(marks) for _ in rows[1:]], random)


def cut_off_column(rows, marks, random):
    cells = ["Extra", marks[0], *(random.choice(marks) for _ in rows[2:])]
    return [[cell, *row] for cell, row in zip(cells, rows, strict=True)]


def column_of_sums(rows, marks, random):
    heading = random.choice(["Marks", "Count", "Sum", "Votes", "n"])
    sums = [str(row[1:].count(marks[0])) for row in rows[1:]]
    return [[*row, cell] for row, cell in zip(rows, [heading, *sums], strict=True)]


def row_of_sums(rows, marks, random):
    sums = [str(column.count(marks[0])) for column in list(zip(*rows, strict=True))[1:]]
    return [*rows, [random.choice(["Total", "", "Votes", "Stimmen"]), *sums]]


def unlike_footer(rows, marks, random):
    other = other_marks(marks, random)
    cells = [other[0], *(random.choice(other) for _ in rows[0][2:])]
    return [*rows, [random.choice(["Elected", "Won", ""]), *cells]]


def alike_footer(rows, marks, random):
    return [*rows, [random.choice(["Won", "Signed"]), *(random.choice(marks) for _ in rows[0][1:])]]


def second_header(rows, marks, random):
    cells = random.choice([["Red", "Blue"], ["2", "3", "4"], other_marks(marks, random)[:1]])
    row = [random.choice(["", "Party"]), *(random.choice(cells) for _ in rows[0][1:])]
    return [rows[0], row, *rows[1:]]


def another_mark(rows, marks, random):
    cross = "?" if marks[0] == "✓" else "\u00d7"  # which beside ticks is a no
    row = random.choice([row for row in rows[1:] if marks[0] in row[1:]])
    row[row.index(marks[0], 1)] = random.choice(["v", "?", "2", "X", "ok", "o", cross])
    return rows


TOLD = [nothing, unlike_column, cut_off_column, column_of_sums, row_of_sums, unlike_footer]
TOLD += [alike_footer, second_header, another_mark]


@pytest.mark.parametrize(
    ("change", "given"), [*((c, False) for c in TOLD), *((c, True) for c in [*TOLD, alike_column])]
)
def test_a_count_is_right_or_refused(change, given):
    refused = 0
    for seed in range(120):
        random = Random(seed)
        (names, ballots), marks = election(random), random.choice(MARKS)
        rows = [[str(n + 2), *(marks[c not in b] for c in names)] for n, b in enumerate(ballots)]
        rows = change([["Ballot", *names], *rows], marks, random)
        text = "".join(",".join(row) + "\n" for row in rows)
        try:
            profile = read(text, "a.csv", candidates=tuple(names) if given else ())
        except InputError:
            refused += 1
            continue
        found = Counter()
        for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
            found[tuple(profile.candidates[c] for c in ballot)] += weight
        assert list(profile.candidates) == names, text
        assert found == Counter(map(tuple, ballots)), text
    assert not refused or not (change is nothing or (given and "column" in change.__name__[-6:]))
