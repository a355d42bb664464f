"""The thin client: elections and audits on a Fairseat server."""

from fairseat_client.blocking import Client, connect

__all__ = ["Client", "connect"]
