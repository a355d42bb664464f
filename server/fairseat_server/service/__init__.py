"""The gRPC service around the engine."""

from fairseat_server.service.handlers import Parser
from fairseat_server.service.server import Server, serve, start

__all__ = ["Parser", "Server", "serve", "start"]
