import asyncio

import pytest

import fairseat
from fairseat_api import LimitError, Rule
from tests.service.calling import HARD
from tests.shared import ROOT

TOWN = fairseat.load(ROOT / "examples" / "town.cat")


def test_both_clients_give_the_embedded_result(server, client):
    arguments = TOWN, 4, ["monroe", Rule("thiele", weights=[1, 0.25])], ["ejr", "core"]
    embedded, stages = fairseat.compare(*arguments, tie_order=["Goran"]), []
    assert client.compare(*arguments, tie_order=["Goran"], on_progress=stages.append) == embedded
    assert stages[0].stage == "monroe: electing"

    async def awaited():
        async with fairseat.connect_async(server.address) as remote:
            return await remote.compare(TOWN, 5)

    assert asyncio.run(awaited()) == fairseat.compare(TOWN, 5)


def test_a_deadline_gives_an_unproven_result_in_time(client):
    comparison = client.compare(HARD, 40, ["cc", "av"], "jr", time_limit=None, timeout=2)
    assert [result.outcome.proven for result in comparison.results] == [False, True]


@pytest.mark.parametrize(
    ("rules", "limit", "field"),
    [
        (["av"] * 101, "max_rules", "rules"),
        (["av", Rule("thiele", weights=[1] * 2001)], "max_numbers", "rules[1].parameters.weights"),
        (["av", "geom999999999.999999999"], "max_digits", "rules[1].id"),
    ],
)
def test_limits_hold_for_each_rule_and_their_number(client, rules, limit, field):
    with pytest.raises(LimitError) as caught:
        client.compare(fairseat.Profile.from_ballots([range(100)]), 100, rules)
    assert (caught.value.limit, caught.value.field) == (limit, field)
