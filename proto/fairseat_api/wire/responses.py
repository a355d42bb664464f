"""Results as the service answers with them, in binary or as JSON."""

from google.protobuf.json_format import MessageToJson
from google.protobuf.message import Message

from fairseat_api.catalogue import Catalogue
from fairseat_api.outcome import Outcome
from fairseat_api.report import Report
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.wire.catalogue import encode_catalogue
from fairseat_api.wire.outcome import encode_outcome
from fairseat_api.wire.report import encode_report


def encode_elect_response(outcome: Outcome, report: Report | None = None) -> pb.ElectResponse:
    return pb.ElectResponse(
        outcome=encode_outcome(outcome), report=None if report is None else encode_report(report)
    )


def encode_audit_response(report: Report) -> pb.AuditResponse:
    return pb.AuditResponse(report=encode_report(report))


def to_json(result: Outcome | Report | Catalogue, report: Report | None = None) -> str:
    """The response that carries `result`, in protobuf's JSON form.

    An outcome can bring the `report` on its first committee. Fields that are false, 0 or empty are
    written out, so that an unproven result says `"proven": false`.
    """
    response: Message
    if isinstance(result, Outcome):
        response = encode_elect_response(result, report)
    elif report is not None:
        raise TypeError("only an outcome can bring a report")
    elif isinstance(result, Report):
        response = encode_audit_response(result)
    else:
        response = encode_catalogue(result)
    return MessageToJson(response, always_print_fields_with_no_presence=True)
