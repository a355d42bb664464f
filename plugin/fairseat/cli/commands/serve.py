"""`fairseat serve`."""

from typing import Annotated

from typer import Option

from fairseat.cli.status import Status

Listen = Annotated[
    str, Option(metavar="HOST:PORT", help="Where to listen. Port 0 picks a free one.")
]


def serve(listen: Listen = "127.0.0.1:50051") -> Status:
    """Answer calls over gRPC until stopped."""
    from fairseat.formats import parse
    from fairseat_server import service

    service.serve(listen, parse)
    return Status.DONE
