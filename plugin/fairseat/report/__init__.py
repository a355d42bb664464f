"""A result as one self-contained page, for people who know no voting theory."""

from fairseat.report.origin import Origin
from fairseat.report.pages import Result, render

__all__ = ["Origin", "Result", "render"]
