"""How the client reaches a server, and what a failed call raises."""

import grpc
from grpc_status import rpc_status

from fairseat_api import ExtensionError, FairseatError, InputError, ServiceError
from fairseat_api.wire.address import Address
from fairseat_api.wire.errors import decode_error


def open_channel(address: Address) -> grpc.Channel:
    options = [("grpc.max_receive_message_length", -1)]
    if address.is_loopback:
        # gRPC would send even these calls to the environment's proxy.
        options.append(("grpc.enable_http_proxy", 0))
    # Without the scheme, a host named "unix" would be taken for one.
    return grpc.insecure_channel(f"dns:///{address}", options)


def failure(call: grpc.Call, address: Address) -> FairseatError:
    """The error to raise for a call that did not succeed."""
    code, details = call.code(), call.details()
    if code is grpc.StatusCode.INVALID_ARGUMENT:
        status = rpc_status.from_call(call)
        return InputError(details) if status is None else decode_error(status)
    if code is grpc.StatusCode.FAILED_PRECONDITION:
        return ExtensionError(details)
    if code is grpc.StatusCode.UNAVAILABLE:
        return ServiceError(f"cannot reach a server at {address}: {details}", code.name)
    return ServiceError(f"the server at {address} answered {code.name}: {details}", code.name)
