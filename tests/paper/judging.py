import fairseat


def winners(profile, seats, rule, **options):
    """Every committee that the rule can elect."""
    outcome = fairseat.elect(profile, seats, rule, max_committees=10_000, **options)
    assert outcome.proven
    assert outcome.complete
    return outcome.committees


def verdict(profile, seats, committee, axiom):
    """The verdict of an audit whose evidence recounts."""
    report = fairseat.audit(profile, committee, [axiom], seats=seats)
    assert fairseat.verify(profile, report)
    return report.findings[0].verdict


def verdicts(profile, seats, rule, axiom):
    """The verdicts on all of the rule's tied winners."""
    return {verdict(profile, seats, winner, axiom) for winner in winners(profile, seats, rule)}
