"""What the front process and a worker say to each other over their socket."""

import struct
from enum import IntEnum

HEADER = struct.Struct("!BQ")
"""A frame's kind, and the size of the payload that follows."""


class Kind(IntEnum):
    SETUP = 1
    """To a worker, first: the parser and the limits, pickled."""
    CALL = 2
    """To a worker: the deadline on the monotonic clock, which processes share; whether waiting
    has made that earlier; the request's size; and the method."""
    REQUEST = 3
    """To a worker, after each CALL: the next part of the request."""
    CANCEL = 4
    """To a worker. It can come among a request's parts, during a call, or too late."""
    READY = 5
    PROGRESS = 6
    """A response that carries progress."""
    TRACE = 7
    """Where a fault arose, for the log."""
    SPENT = 8
    """The worker must be replaced once it has answered."""
    RESULT = 9
    """The last response. This or a FAILURE ends every call, even a cancelled one."""
    FAILURE = 10
    """A google.rpc.Status."""
    IF_DEAD = 11
    """The FAILURE to give if the worker dies from now on; empty to take that back."""


def frame(kind: Kind, payload: bytes | memoryview = b"") -> bytes:
    return HEADER.pack(kind, len(payload)) + payload


def call_frame(method: str, deadline: float, is_late: bool, size: int) -> bytes:
    return frame(Kind.CALL, f"{deadline} {is_late:d} {size} {method}".encode())


def read_call(payload: bytes) -> tuple[str, float, bool, int]:
    deadline, is_late, size, method = payload.decode().split()
    return method, float(deadline), is_late == "1", int(size)
