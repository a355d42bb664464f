"""Random elections survive a round trip, and damaged files fail only with an InputError."""

import csv
import io
import time
from contextlib import suppress
from encodings.aliases import aliases

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairseat_api import InputError, Profile
from tests.formats.samples import CAT, PB, TEXTS, changed, read

letters = st.characters(codec="utf-8", exclude_characters="\0\r\n\u00a0") | st.sampled_from(
    ';,"#:{ \x85'
)
names = st.text(letters, max_size=6).map(lambda text: f"<{text}>")
codecs = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
line_ends = st.sampled_from(["\n", "\r\n", "\r"])


@st.composite
def elections(draw):
    """Names, and ballots that each have a weight, an order of all candidates and a cut in it."""
    candidates = draw(st.lists(names, min_size=1, max_size=12))
    orders = st.permutations(range(len(candidates)))
    ballots = st.tuples(st.integers(1, 2**60), orders, st.integers(0, len(candidates)))
    return candidates, draw(st.lists(ballots, min_size=1, max_size=8))


def preflib_lines(candidates, ballots, spell):
    yield f"# NUMBER VOTERS: {sum(weight for weight, _, _ in ballots)}"
    yield "# NUMBER CATEGORIES: 2"
    yield from (f"# ALTERNATIVE NAME {i}: {name}" for i, name in enumerate(candidates, 1))
    for weight, order, cut in ballots:
        yield f"{weight}: {spell([str(i + 1) for i in order], cut)}"


def two_categories(order, cut):
    groups = (order[:cut], order[cut:])
    return ",".join(group[0] if len(group) == 1 else f"{{{', '.join(group)}}}" for group in groups)


@given(elections(), codecs, line_ends)
def test_categories_round_trip(election, codec, line_end):
    candidates, ballots = election
    text = line_end.join(preflib_lines(candidates, ballots, two_categories))
    assert read(text.encode(codec), "a.cat") == Profile.from_ballots(
        [order[:cut] for _, order, cut in ballots], candidates, [ballot[0] for ballot in ballots]
    )


@given(elections(), st.integers(1, 13))
def test_orders_round_trip(election, ranks):
    candidates, ballots = election
    lines = preflib_lines(candidates, ballots, lambda order, cut: ",".join(order[:cut]))
    assert read("\n".join(lines), "a", format="soi", top_ranks=ranks) == Profile.from_ballots(
        [order[:cut][:ranks] for _, order, cut in ballots],
        candidates,
        [ballot[0] for ballot in ballots],
    )


@given(elections(), codecs, line_ends)
def test_pabulib_round_trips(election, codec, line_end):
    candidates, ballots = election
    votes = [order[:cut] for _, order, cut in ballots]
    saved = io.StringIO()
    writer = csv.writer(saved, delimiter=";", lineterminator=line_end)
    writer.writerows([["META"], ["num_votes", len(votes)], ["PROJECTS"], ["name", "project_id"]])
    writer.writerows([name, i] for i, name in enumerate(candidates))
    writer.writerows([["VOTES"], ["voter_id", "vote"]])
    writer.writerows([i, ",".join(map(str, vote))] for i, vote in enumerate(votes))
    assert read(saved.getvalue().encode(codec), "a.pb") == Profile.from_ballots(votes, candidates)


splices = st.binary(max_size=4) | st.sampled_from(
    [*'{},;:#"-0 \n\r²٣\x85', "9" * 5000, "\nVOTES\n", "\nMETA\n"]
).map(str.encode)
edits = st.lists(st.tuples(st.integers(0, 400), st.integers(0, 30), splices), max_size=4)


@pytest.mark.parametrize("ending", TEXTS)
@given(edits=edits, named=st.booleans())
def test_a_damaged_file_gives_a_profile_or_an_input_error(ending, edits, named):
    content = bytearray(TEXTS[ending].encode())
    for at, length, splice in edits:
        at %= len(content) + 1
        content[at : at + length] = splice
    with suppress(InputError):
        assert read(content, f"a.{ending}" if named else "a").total_weight > 0


@given(st.binary(max_size=30), st.sampled_from(sorted(set(aliases.values()))) | st.text())
def test_any_bytes_in_any_encoding_give_an_input_error(content, encoding):
    with pytest.raises(InputError):
        read(content, "a.cat", encoding=encoding)


@pytest.mark.parametrize("ending", ["cat", "pb"])
def test_a_file_cut_anywhere_is_refused(ending):
    text = TEXTS[ending].rstrip()
    for length in range(len(text)):
        with pytest.raises(InputError):
            read(text[:length], f"a.{ending}")


@pytest.mark.parametrize("filler", [" ", "\n", "{", "1,", "1", "#", '"', ";", "project_id "])
def test_long_runs_take_no_quadratic_time(filler):
    run = filler * 100_000
    start = time.process_time()
    for text in (run, changed(CAT, "3: {", "3: {" + run), changed(PB, "3;p2", "3;p2" + run)):
        with suppress(InputError):
            read(text, "a")
    assert time.process_time() - start < 3
