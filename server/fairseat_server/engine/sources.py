"""The works that the rules and axioms cite."""

JR_PAPER = (
    "Aziz, Brill, Conitzer, Elkind, Freeman and Walsh, "
    "Justified Representation in Approval-Based Committee Voting"
)
