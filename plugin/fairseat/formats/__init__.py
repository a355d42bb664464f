"""Ballot files: `load` takes a path or an address, `parse` takes bytes, and `save` writes one."""

from fairseat.formats.dispatch import parse
from fairseat.formats.election_file import ElectionFile, load_terms
from fairseat.formats.loading import load
from fairseat.formats.writing import save

__all__ = ["ElectionFile", "load", "load_terms", "parse", "save"]
