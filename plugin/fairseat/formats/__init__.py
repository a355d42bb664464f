"""Reads ballot files into profiles: `load` takes a path, and `parse` takes a file's bytes."""

from fairseat.formats.reading import load, parse

__all__ = ["load", "parse"]
