"""One call, from its request to its result, apart from the waiting."""

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

from google.protobuf.message import Message

from fairseat_api import Comparison, Progress, wire
from fairseat_api.wire.address import Address
from fairseat_client.attempts import Attempts
from fairseat_client.credentials import Metadata
from fairseat_client.failures import too_old, unreadable

OnProgress = Callable[[Progress], None]
Result = TypeVar("Result")
Decoded = TypeVar("Decoded")

_REPEATED = ("terms", "tie_lot")
"""A result repeats these fields of its request, which an older server would silently pass over."""


class Call(Generic[Result]):
    """A client sends it until an attempt succeeds, and hands it each message that comes back."""

    def __init__(
        self,
        rpc: str,
        request: Message,
        decode: Callable[[Any], Result],
        on_progress: OnProgress | None,
        metadata: Metadata,
        attempts: Attempts,
    ) -> None:
        self.streams = on_progress is not None
        self.attempts = attempts
        self._rpc = rpc
        self._request = request
        self._decode = decode
        self._on_progress = on_progress
        self._metadata = metadata
        self._response: Message | None = None

    def send(self, stubs: Mapping[Address, object]) -> Any:
        """Make the next attempt, and give whatever the stub returns."""
        rpc = getattr(stubs[self.attempts.address], self._rpc)
        metadata = self._metadata + self.attempts.metadata
        return rpc(self._request, timeout=self.attempts.time_left, metadata=metadata)

    def receive(self, message: Any) -> None:
        """A stream's message of a kind that only a newer server knows is passed over."""
        if self._on_progress is None:
            self._response = message
        elif message.HasField("result"):
            self._response = message.result
        elif message.HasField("progress"):
            self._on_progress(self._read(wire.decode_progress, message.progress))

    def result(self) -> Result:
        if self._response is None:
            raise unreadable(self.attempts.address)
        result = self._read(self._decode, self._response)
        request = getattr(self._request, "request", self._request)
        answer = result.results[0].outcome if isinstance(result, Comparison) else result
        for name in _REPEATED:
            if hasattr(request, name) and request.HasField(name) and not getattr(answer, name):
                raise too_old(self.attempts.address, name)
        return result

    def _read(self, decode: Callable[[Any], Decoded], message: Message) -> Decoded:
        try:
            return decode(message)
        except (LookupError, ValueError) as error:
            raise unreadable(self.attempts.address) from error
