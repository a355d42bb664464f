"""The gRPC service around the engine.

The front process only moves bytes. `server` assembles it, `http2` and `rpc` speak the protocol,
`admission` gives each call room, `relay` takes it through, and `pool` finds it a worker.
A worker runs `main`, which decodes the call and gives it to its `handlers`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fairseat_server.service.settings import Limits, Parser, Security, Settings

if TYPE_CHECKING:
    from fairseat_server.service.running import Server, serve, start
else:
    # Workers and the command's help import this package, and neither needs the front process.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.running"), name)


__all__ = ["Limits", "Parser", "Security", "Server", "Settings", "serve", "start"]
