"""abcvoting's `algorithm` keyword. Fairseat has one exact method for each task, and ignores it."""

from fairseat_api import InputError
from fairseat_api.model.errors import did_you_mean, quoted

FASTEST = "fastest"
_KNOWN = (
    FASTEST,
    "branch-and-bound",
    "brute-force",
    "float-fractions",
    "gmpy2-fractions",
    "gurobi",
    "nx-max-flow",
    "ortools-cp",
    "pulp-cbc",
    "pulp-highs",
    "standard",
    "standard-fractions",
)


def check_algorithm(algorithm: object) -> None:
    """An unknown one is still refused: it is often another argument in the wrong position."""
    if algorithm not in _KNOWN:
        hint = did_you_mean(str(algorithm), _KNOWN)
        raise InputError(f"there is no algorithm {quoted(algorithm)}{hint}", "algorithm")
