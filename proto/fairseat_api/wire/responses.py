"""Results as the service answers with them, in binary or as JSON."""

from google.protobuf.json_format import MessageToJson
from google.protobuf.message import Message

from fairseat_api.model.backing import Backing
from fairseat_api.model.catalogue import Catalogue
from fairseat_api.model.comparison import Comparison
from fairseat_api.model.counterexample import Counterexample
from fairseat_api.model.funding import Funding, FundingReport
from fairseat_api.model.outcome import Outcome
from fairseat_api.model.profile import Profile
from fairseat_api.model.report import Found, Report
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.wire.backing import encode_backing_response
from fairseat_api.wire.catalogue import encode_catalogue
from fairseat_api.wire.comparison import encode_comparison
from fairseat_api.wire.counterexample import encode_counterexample
from fairseat_api.wire.funding import encode_funding, encode_funding_report
from fairseat_api.wire.inspection import encode_inspection
from fairseat_api.wire.outcome import encode_outcome
from fairseat_api.wire.report import encode_found, encode_report

Result = (
    Outcome
    | Report
    | Comparison
    | Found
    | Counterexample
    | Catalogue
    | Profile
    | Backing
    | Funding
    | FundingReport
)


def encode_elect_response(outcome: Outcome, report: Report | None = None) -> pb.ElectResponse:
    return pb.ElectResponse(
        outcome=encode_outcome(outcome), report=None if report is None else encode_report(report)
    )


def encode_audit_response(report: Report) -> pb.AuditResponse:
    return pb.AuditResponse(report=encode_report(report))


def encode_compare_response(comparison: Comparison) -> pb.CompareResponse:
    return pb.CompareResponse(comparison=encode_comparison(comparison))


def encode_find_response(found: Found) -> pb.FindCommitteeResponse:
    return pb.FindCommitteeResponse(found=encode_found(found))


def encode_counterexample_response(example: Counterexample) -> pb.FindCounterexampleResponse:
    return pb.FindCounterexampleResponse(counterexample=encode_counterexample(example))


def encode_fund_response(funding: Funding, report: FundingReport | None = None) -> pb.FundResponse:
    audit = None if report is None else encode_funding_report(report)
    return pb.FundResponse(funding=encode_funding(funding), report=audit)


def encode_funding_audit_response(report: FundingReport) -> pb.AuditFundingResponse:
    return pb.AuditFundingResponse(report=encode_funding_report(report))


def to_json(result: Result, report: Report | FundingReport | None = None) -> str:
    """The response that carries `result`, in protobuf's JSON form.

    An outcome or a funding can bring the `report` on it. Fields that are false, 0 or empty are
    written out, so that an unproven result says `"proven": false`.
    """
    return MessageToJson(_response(result, report), always_print_fields_with_no_presence=True)


def _response(result: Result, report: Report | FundingReport | None) -> Message:
    match result:
        case Outcome() if not isinstance(report, FundingReport):
            return encode_elect_response(result, report)
        case Funding() if not isinstance(report, Report):
            return encode_fund_response(result, report)
        case _ if report is not None:
            raise TypeError("only an outcome or a funding can bring a report, of its own kind")
        case FundingReport():
            return encode_funding_audit_response(result)
        case Report():
            return encode_audit_response(result)
        case Comparison():
            return encode_compare_response(result)
        case Found():
            return encode_find_response(result)
        case Counterexample():
            return encode_counterexample_response(result)
        case Backing():
            return encode_backing_response(result)
        case Profile():
            return encode_inspection(result)
        case Catalogue():
            return encode_catalogue(result)
    raise TypeError(f"there is no response for {type(result).__name__}")
