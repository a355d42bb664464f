"""Rules, seats and axioms over many ballot files, into one CSV with a row for each run."""

from fairseat.sweep.rows import RunStatus
from fairseat.sweep.sweeping import Tally, sweep

__all__ = ["RunStatus", "Tally", "sweep"]
