"""The service around the engine.

The front process only moves bytes. `server` assembles it, `protocols` speak gRPC and Connect,
`admission` gives each call room, `relay` takes it through, and `pool` finds it a worker.
A worker runs `main`, which decodes the call and gives it to its `handlers`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fairseat_server.service.plugin import Parser, Plugin, Publication
from fairseat_server.service.settings import Limits, Security, Settings

if TYPE_CHECKING:
    from fairseat_server.service.running import Server, serve, serve_page, start
else:
    # Workers and the command's help import this package, and neither needs the front process.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.running"), name)


__all__ = [
    "Limits",
    "Parser",
    "Plugin",
    "Publication",
    "Security",
    "Server",
    "Settings",
    "serve",
    "serve_page",
    "start",
]
