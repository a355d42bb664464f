"""The works that the rules and axioms cite."""

BOOK = "Lackner and Skowron, Multi-Winner Voting with Approval Preferences"
JR_PAPER = (
    "Aziz, Brill, Conitzer, Elkind, Freeman and Walsh, "
    "Justified Representation in Approval-Based Committee Voting"
)
CORE_PAPER = "Becker, Greger and Peters 2026"
