"""Searches for a small election on which a rule fails an axiom."""

from fairseat_server.engine.calls.counterexample.searching import find_counterexample

__all__ = ["find_counterexample"]
