"""What the server and its clients share: the model, the wire contract and `verify`."""

from fairseat_api.catalogue import AxiomInfo, Catalogue, ParameterInfo, ParameterKind, RuleInfo
from fairseat_api.choices import Axiom, Rule
from fairseat_api.comparison import Comparison, RuleResult
from fairseat_api.counterexample import Counterexample, CounterexampleRequest
from fairseat_api.errors import (
    CancelledError,
    ExtensionError,
    FairseatError,
    InputError,
    LimitError,
    ServiceError,
)
from fairseat_api.extension import Extension
from fairseat_api.outcome import Outcome, Payments, Progress, Round, Share
from fairseat_api.profile import Committee, Profile
from fairseat_api.reading import ReadOptions, WeightsFile
from fairseat_api.recheck import Recheck
from fairseat_api.recount import verify
from fairseat_api.report import Finding, Found, Payment, PriceSystem, Report, Verdict, Witness
from fairseat_api.requests import AuditRequest, CompareRequest, ElectRequest, FindRequest, TieBreak

__all__ = [
    "AuditRequest",
    "Axiom",
    "AxiomInfo",
    "CancelledError",
    "Catalogue",
    "Committee",
    "CompareRequest",
    "Comparison",
    "Counterexample",
    "CounterexampleRequest",
    "ElectRequest",
    "Extension",
    "ExtensionError",
    "FairseatError",
    "FindRequest",
    "Finding",
    "Found",
    "InputError",
    "LimitError",
    "Outcome",
    "ParameterInfo",
    "ParameterKind",
    "Payment",
    "Payments",
    "PriceSystem",
    "Profile",
    "Progress",
    "ReadOptions",
    "Recheck",
    "Report",
    "Round",
    "Rule",
    "RuleInfo",
    "RuleResult",
    "ServiceError",
    "Share",
    "TieBreak",
    "Verdict",
    "WeightsFile",
    "Witness",
    "verify",
]
