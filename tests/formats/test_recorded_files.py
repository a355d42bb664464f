"""The cases and the public elections, against their recorded facts."""

import json

import pytest

from fairseat.formats import load, parse
from fairseat_api import InputError
from tests.formats.samples import FILES
from tests.shared import data, expected

CASES = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
PUBLIC = [name for name in expected("files") if "old-layout" not in name]


def readable(names):
    return [name for name in names if name.lower().endswith((".cat", ".pb"))]


@pytest.mark.parametrize("name", readable(CASES["read_as_that_election"]))
def test_a_case_is_read_as_the_election(name):
    profile = load(FILES / name)
    approvals = dict(zip(profile.candidates, profile.approvals(), strict=True))
    assert {"voters": profile.total_weight, "approvals": approvals} == CASES["election"]
    assert parse((FILES / name).read_bytes(), "upload") == profile


@pytest.mark.parametrize("name", readable(CASES["refused"]))
def test_a_broken_case_is_refused_with_its_cause(name):
    with pytest.raises(InputError) as caught:
        load(FILES / name)
    assert str(caught.value) == f"{FILES / name}: {CASES['refused'][name]}"


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_file_has_its_recorded_counts(name):
    profile = load(data(name))
    assert expected("files")[name] == {
        "candidates": len(profile.candidates),
        "voters": profile.total_weight,
        "approvals": sum(profile.approvals()),
    }


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("preflib/00036-00000001.wmd", "weighted graph of matching data"),
        ("preflib-old-layout/00002-00000001.soi", "layout from before September 2022"),
    ],
)
def test_other_preflib_files_are_refused_with_the_reason(name, cause):
    with pytest.raises(InputError, match=cause):
        load(data(name))
