"""Ballot files: `load` takes a path or an address, `parse` takes bytes, and `save` writes one."""

from fairseat.formats.loading import load
from fairseat.formats.reading import parse
from fairseat.formats.writing import save

__all__ = ["load", "parse", "save"]
