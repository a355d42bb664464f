"""Takes an address, or says why it could not."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import grpc

from fairseat_api import ServiceError
from fairseat_api.wire.address import Address


def listening_address(listen: str, field: str = "listen") -> Address:
    address = Address.of(listen, field)
    # Of a name's two addresses, gRPC would bind one even if another program had the other.
    return address._replace(host="127.0.0.1") if address.host == "localhost" else address


@contextmanager
def taking(address: Address) -> Iterator[None]:
    """Explain a failure to bind."""
    try:
        yield
    except (OSError, RuntimeError) as error:
        number = error.errno if isinstance(error, OSError) else None
        reason = os.strerror(number) if number and number > 0 else error
        raise ServiceError(f"cannot listen on {address}: {reason}", "UNAVAILABLE") from None


def bind(
    server: grpc.aio.Server, address: Address, tls: grpc.ServerCredentials | None = None
) -> str:
    """Give `server` the address, and return it with the port that it got."""
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    with taking(address):
        # gRPC prints the reason for a failure but does not raise it, so try a plain socket first.
        socket.create_server(address, family=family).close()
        text = str(address)
        port = server.add_secure_port(text, tls) if tls else server.add_insecure_port(text)
    return str(address._replace(port=port))
