"""The axioms, a family to a file."""

from fairseat_server.engine.axioms import justified

MODULES = (justified,)
"""The modules that declare axioms, in the order of the listing."""
