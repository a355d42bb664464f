"""Rules, measures and axioms in everyday words. The catalogue's summaries serve for the rest."""

_DIMINISHING = (
    "A voter's first winner counts 1 point, their second 1/2, their third 1/3, and so on, "
    "so voters who already have winners count for less."
)
_SHARES = (
    "Every voter gets an equal share of a budget, and each seat costs 1. In each round, the "
    "candidate whose supporters can pay for a seat at the lowest price per voter is elected, and "
    "those supporters pay."
)

RULES = {
    "av": "Each approval counts 1 point, and the candidates with the most points win.",
    "sav": "Each voter has 1 point, split evenly among the candidates they approve. The "
    "candidates with the most points win.",
    "pav": f"{_DIMINISHING} The committee with the most points in all wins.",
    "slav": "A voter's first winner counts 1 point, their second 1/3, their third 1/5, and so on. "
    "The committee with the most points in all wins.",
    "cc": "Each voter who approves at least one winner counts 1 point. The committee with the "
    "most points wins.",
    "seqpav": f"{_DIMINISHING} In each round, the candidate who adds the most points is elected.",
    "seqcc": "Each voter who approves at least one winner counts 1 point. In each round, the "
    "candidate approved by the most voters who have no winner yet is elected.",
    "revseqpav": f"{_DIMINISHING} All candidates start in the committee, and in each round the "
    "one whose removal costs the fewest points is eliminated.",
    "monroe": "The voters are divided as equally as possible among the winners, and each voter "
    "who approves their own winner counts 1 point. The committee with the most points wins.",
    "seqphragmen": "Each seat is a load of 1, which the winner's supporters share. In each round, "
    "the candidate whose supporters would then carry the least each, counting their earlier "
    "loads, is elected.",
    "minimaxav": "A voter disagrees with a committee once for each winner they did not approve, "
    "and once for each loser they did. The score is the most disagreements of any voter, and the "
    "lowest score wins.",
    "equal-shares": f"{_SHARES} Once nobody is affordable, each seat left goes to the candidate "
    "whose supporters would have spent the least each.",
    "equal-shares-with-av-completion": f"{_SHARES} Once nobody is affordable, the most approved "
    "candidates take the seats left.",
    "equal-shares-without-completion": f"{_SHARES} Once nobody is affordable, the seats left stay "
    "empty.",
}

MEASURES = {
    "gain": "The gain is the number of points that a candidate adds to those already elected. "
    "The highest wins the round.",
    "loss": "The loss is the number of points that removing a candidate costs. The candidate "
    "with the lowest is eliminated.",
    "load": "The load is what each of a candidate's supporters would carry, earlier winners "
    "included. The lowest wins the round.",
    "price per voter": "The price is the most that any one supporter has to pay for the seat. "
    "The lowest wins the round.",
    "approvals": "The candidate with the most approvals wins the round.",
    "remaining approvals": "Only the voters who have not yet been set aside count. The candidate "
    "with the most of their approvals wins the round.",
    "money": "The money is what a candidate's supporters have between them. The most wins the "
    "round.",
    "support": "Support is the number of voters behind a winner, when no vote is counted twice. "
    "The highest wins the round.",
    "split approvals": "Each voter's one vote is split evenly among their candidates who remain.",
    "weight of the group": "The figure is the size of the group for whom a candidate is elected.",
    "weight of the ballot drawn": "The figure is the number of voters with the ballot drawn.",
}

QUESTIONS = {
    "jr": (
        "Does every large, united group have a winner?",
        "If a group is large enough for a seat and agrees on a candidate, at least one of its "
        "voters must approve a winner.",
    ),
    "pjr": (
        "Does every united group have its share of seats?",
        "If a group is large enough for several seats and agrees on that many candidates, its "
        "voters must approve that many winners between them.",
    ),
    "ejr": (
        "Does every united group have enough winners?",
        "If a group is large enough for several seats and agrees on that many candidates, at "
        "least one of its voters must approve that many winners.",
    ),
    "pjr+": (
        "Do each loser's supporters have their share between them?",
        "If a group is large enough for several seats and agrees on one loser, its voters must "
        "approve that many winners between them.",
    ),
    "ejr+": (
        "Were each loser's supporters served well enough?",
        "If a group is large enough for several seats and agrees on one loser, at least one of "
        "its voters must approve that many winners.",
    ),
    "semi-strong-jr": (
        "Does everyone in a large group have someone?",
        "If a group is large enough for a seat and agrees on a candidate, each of its voters must "
        "approve a winner. Some elections have no such committee.",
    ),
    "strong-jr": (
        "Does every large group have a winner in common?",
        "If a group is large enough for a seat and agrees on a candidate, it must also agree on a "
        "winner. Some elections have no such committee.",
    ),
    "perfect": (
        "Can every winner stand for an equal share of the voters?",
        "It must be possible to divide the voters equally among the winners, each to one they "
        "approve. Many elections have no such committee.",
    ),
    "fjr": (
        "Do loosely united groups have their share?",
        "If a group's share of the seats could give each of its voters a number of winners, at "
        "least one of them must have that many.",
    ),
    "core": (
        "Is every group as well off as it would be on its own?",
        "No group may be able to take its share of the seats and fill them so that each of its "
        "voters has more winners.",
    ),
    "pareto": (
        "Is the committee free of waste?",
        "No other committee may give some voters more winners without giving anyone fewer.",
    ),
    "priceability": (
        "Did every voter have equal buying power?",
        "Given equal budgets, the voters must be able to pay for winners they approve, leaving "
        "no loser's supporters with more than the price of a seat.",
    ),
    "stable-priceability": (
        "Would equal buying power leave nobody wanting to switch?",
        "Given equal budgets, the voters must be able to pay for winners they approve, so that no "
        "loser's supporters could outbid them by moving their money.",
    ),
}
"""For each axiom: a question to which "yes" means that it holds, and what it demands."""

CONTRIBUTIONS = {
    "av": ("Points", "The winners' points add up to the score."),
    "sav": ("Points", "The winners' points add up to the score."),
    "monroe": (
        "Points",
        "A winner's points are the voters assigned to them who approve them. These add up to the "
        "score. Other assignments may be just as good.",
    ),
}
MARGINAL = (
    "Points added",
    "The points that a winner adds are those that the committee would lose if that seat were "
    "left empty.",
)

_LATER = "Among committees with the same score, this rule applies further tests."
_RESTRICTED = "This rule allows only committees that provide {}, which a swap may break."
BEYOND_THE_SCORE = {
    **dict.fromkeys(("lexcc", "adams", "lexminimaxav", "leximaxphragmen"), _LATER),
    **dict.fromkeys(("utilitarian-jr", "egalitarian-jr"), _RESTRICTED.format("JR")),
    **dict.fromkeys(("utilitarian-ejr", "egalitarian-ejr"), _RESTRICTED.format("EJR")),
    "local-search-pav": "This rule makes a swap only if it gains enough.",
    "minimaxav-approx": "This rule aims at a good score, not at the best.",
}
"""The rules under which a swap that keeps or improves the score need not give a winner."""
