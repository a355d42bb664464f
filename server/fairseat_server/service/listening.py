"""Which addresses the server may take, and why it could not take one."""

import os
import socket

import grpc

from fairseat_api import InputError, ServiceError
from fairseat_api.wire.address import Address


def listening_address(listen: str) -> Address:
    """Read `HOST:PORT`, and refuse a host that other machines could reach."""
    address = Address.of(listen, "listen")
    if not address.is_loopback:
        raise InputError(
            f"cannot listen on {address}: the server has no TLS or authentication, "
            "so it takes only loopback addresses, such as 127.0.0.1",
            "listen",
        )
    # Of a name's two addresses, gRPC would bind one even if another program had the other.
    return address._replace(host="127.0.0.1") if address.host == "localhost" else address


def bind(server: grpc.Server, address: Address) -> Address:
    """Give `server` the address, and return it with the port that it got."""
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        # gRPC prints the reason for a failure but does not raise it, so try a plain socket first.
        socket.create_server(address, family=family).close()
        return address._replace(port=server.add_insecure_port(str(address)))
    except (OSError, RuntimeError) as error:
        reason = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        raise ServiceError(f"cannot listen on {address}: {reason}", "UNAVAILABLE") from None
