"""The engine that elects and audits, and the gRPC service around it."""
