"""Rules, seats and axioms over many ballot files, into one CSV with a row for each run."""

from fairseat.sweep.front import Tally, sweep
from fairseat.sweep.rows import RunStatus

__all__ = ["RunStatus", "Tally", "sweep"]
