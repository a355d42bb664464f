"""Records of results, which anyone who has the ballots can recheck."""

from fairseat.records.model import Election, Record, Source
from fairseat.records.parsing import load, parse
from fairseat.records.rechecking import recheck, recheck_files
from fairseat.records.writing import record_of, save, to_json

__all__ = [
    "Election",
    "Record",
    "Source",
    "load",
    "parse",
    "recheck",
    "recheck_files",
    "record_of",
    "save",
    "to_json",
]
