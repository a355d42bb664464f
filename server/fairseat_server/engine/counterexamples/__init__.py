"""Searches for a small election on which a rule fails an axiom."""

from fairseat_server.engine.counterexamples.searching import find_counterexample

__all__ = ["find_counterexample"]
