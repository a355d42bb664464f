"""The axioms, a family to a file."""

from fairseat_server.engine.axioms import coalitions, justified, perfect, prices, reserves, strong

MODULES = (justified, strong, perfect, coalitions, reserves, prices)
"""The modules that declare axioms, in the order of the listing."""
