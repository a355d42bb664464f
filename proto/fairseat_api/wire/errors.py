"""Bad input as a google.rpc.Status, and back."""

from base64 import b64encode
from urllib.parse import quote

from google.rpc import code_pb2, error_details_pb2, status_pb2  # type: ignore[import-untyped]

from fairseat_api.errors import InputError
from fairseat_api.wire.scalars import encode_text

DOMAIN = "fairseat.example"
REASON = "INVALID_INPUT"
# A status travels in headers, and gRPC drops large ones at random. This keeps all under 4 KB.
_MAX_BYTES = 3800
_MAX_FIELD = 200
_UNESCAPED = "".join(map(chr, range(0x20, 0x7F))).replace("%", "")


def encode_error(error: InputError) -> status_pb2.Status:
    """The status for `error`, with its message cut short if that would not fit."""
    message, field = encode_text(str(error))[:_MAX_BYTES], encode_text(error.field)[:_MAX_FIELD]
    while _header_bytes(status := _status(message, field)) > _MAX_BYTES:
        message = message[: len(message) * 3 // 4] + "..."
    return status


def decode_error(status: status_pb2.Status) -> InputError:
    problem = error_details_pb2.BadRequest()
    for detail in status.details:
        detail.Unpack(problem)  # leaves `problem` alone if the detail is of another type
    return InputError(status.message, next((v.field for v in problem.field_violations), ""))


def _status(message: str, field: str) -> status_pb2.Status:
    problem = error_details_pb2.BadRequest()
    problem.field_violations.add(field=field, description=message)
    status = status_pb2.Status(code=code_pb2.INVALID_ARGUMENT, message=message)
    status.details.add().Pack(error_details_pb2.ErrorInfo(reason=REASON, domain=DOMAIN))
    status.details.add().Pack(problem)
    return status


def _header_bytes(status: status_pb2.Status) -> int:
    """The message goes percent-encoded in one header, and the status in base64 in another."""
    return len(quote(status.message, _UNESCAPED)) + len(b64encode(status.SerializeToString()))
