import fairseat


def jr(election, committee):
    left_out = [(b, w) for b, w in election.cast if not b.intersection(committee)]
    claims = (sum(w for b, w in left_out if c in b) for c in range(election.candidates))
    return max(claims) * election.seats < election.n


def check_winners(election, rule, winners):
    """The rule gives `winners`, however many are asked for and however ties are broken."""

    def elect(**options):
        outcome = fairseat.elect(election.profile, election.seats, rule, **options)
        assert outcome.proven
        return outcome

    everything = elect(max_committees=len(winners))
    assert list(everything.committees) == winners
    assert everything.complete
    assert everything.tied == (len(winners) > 1)

    some = elect(max_committees=3)
    assert len(set(some.committees) & set(winners)) == min(3, len(winners))
    assert some.complete == (len(winners) <= 3)
    if some.bound is not None:
        assert list(some.committees) == winners[:3]

    fair = elect(tie_break="jr")
    with_jr = [committee for committee in winners if jr(election, committee)] or winners[:1]
    assert fair.committee in (
        with_jr if fair.bound is None and winners[0] not in with_jr else with_jr[:1]
    )

    assert elect(tie_break="any").committee in winners
    one = elect()
    assert one.committees == (winners[0],)
    assert one.tied in (len(winners) > 1, None)
    assert one.complete == (one.tied is False)
    return one
