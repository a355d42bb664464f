"""HTTP/2 connections that take only the bytes that they have asked for, and hold few others.

grpcio's server reads a message before it tells its size, so the front process speaks the protocol
itself, through h2. A stream's peer may send `WINDOW` bytes unasked, and more only when asked.
"""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import cast

from h2 import events
from h2.config import H2Configuration
from h2.connection import H2Connection
from h2.errors import ErrorCodes
from h2.exceptions import ProtocolError
from h2.settings import SettingCodes, Settings
from hyperframe.frame import GoAwayFrame

from fairseat_server.service.protocols.connection import (
    CLOSING_SECONDS,
    WINDOW,
    Connection,
    allocate,
)

_LARGEST = 2**31 - 1
_HEADER_BYTES = 2**14
_FAREWELL = b"farewell"

Headers = Sequence[tuple[str, str]]


class _Frames(H2Connection):
    MAX_CLOSED_STREAMS = 256

    def hoards(self) -> bool:
        """h2 gathers a frame of any length, and a megabyte of headers, before it refuses them."""
        buffer = self.incoming_buffer
        return len(buffer._data) > WINDOW or len(buffer._headers_buffer) > 2


class Stream:
    def __init__(self, connection: "Http2", id: int, headers: dict[str, str]) -> None:
        self.connection, self.id, self.headers = connection, id, headers
        self.on_reset: Callable[[], object] = lambda: None
        self.unread, self.peer_is_done = bytearray(), False
        self.news = asyncio.Event()

    async def read(self, size: int) -> memoryview | None:
        """The next bytes, or None if the peer ends before it has sent them all."""
        frames, buffer, filled = self.connection.frames, allocate(size), 0
        while True:
            taken = min(size - filled, len(self.unread))
            buffer[filled : filled + taken] = self.unread[:taken]
            del self.unread[:taken]
            if (filled := filled + taken) == size:
                return buffer
            if self.peer_is_done:
                return None
            wanted = min(size - filled, _LARGEST // 4)
            window = frames.remote_flow_control_window(self.id)
            if window < wanted:
                frames.increment_flow_control_window(wanted - window + WINDOW // 2, self.id)
            await self._wait()

    async def write(self, data: bytes | memoryview) -> None:
        """Send as fast as the peer reads. Nothing is copied ahead of that."""
        connection, frames, left = self.connection, self.connection.frames, memoryview(data)
        while left:
            size = min(
                WINDOW, frames.max_outbound_frame_size, frames.local_flow_control_window(self.id)
            )
            if size <= 0 or connection.is_congested:
                await self._wait()
                continue
            frames.send_data(self.id, bytes(left[:size]))
            if (left := left[size:]) or len(data) > WINDOW // 8:
                connection.flush()
                await asyncio.sleep(0)
        connection.flush_soon()

    def begin(self, headers: Headers) -> None:
        self.connection.frames.send_headers(self.id, headers)

    def finish(self, trailers: Headers) -> None:
        """End the stream, and tell a peer who is still sending to stop."""
        connection = self.connection
        if connection.streams.pop(self.id, None):
            with suppress(ProtocolError):  # its reset is among the frames that are being handled
                connection.frames.send_headers(self.id, trailers, end_stream=True)
                if not self.peer_is_done:
                    connection.frames.reset_stream(self.id, ErrorCodes.NO_ERROR)
            connection.flush_soon()

    async def _wait(self) -> None:
        self.connection.flush_soon()
        self.news.clear()
        await self.news.wait()


class Http2(Connection):
    def __init__(self, on_stream: Callable[[Stream], None]) -> None:
        super().__init__()
        self._on_stream = on_stream
        self._flushing = self._forewarned = False
        self.is_congested = False
        self.streams: dict[int, Stream] = {}
        # Only we write the headers that go out, and the caller's are only ever looked up.
        self.frames = _Frames(
            H2Configuration(
                client_side=False,
                header_encoding="latin-1",
                validate_outbound_headers=False,
                normalize_outbound_headers=False,
                validate_inbound_headers=False,
                normalize_inbound_headers=False,
            )
        )
        self.frames.local_settings = Settings(
            False, {SettingCodes.MAX_HEADER_LIST_SIZE: _HEADER_BYTES}
        )
        self.frames.decoder.max_header_list_size = _HEADER_BYTES
        self.frames.initiate_connection()

    def _begin(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self.flush_soon()

    def data_received(self, data: bytes) -> None:
        frames = self.frames
        try:
            for event in frames.receive_data(data) if not self._closed else ():
                self._hear(event)
            if frames.hoards():
                raise ProtocolError
            if frames.inbound_flow_control_window < _LARGEST // 2:  # only streams hold a peer back
                frames.increment_flow_control_window(_LARGEST // 2)
        except ProtocolError:
            self.flush()
            self.abort()
        self.flush_soon()

    def _hear(self, event: events.Event) -> None:
        stream = self.streams.get(getattr(event, "stream_id", 0))
        match event:
            case events.DataReceived() if stream:
                stream.unread += event.data
                stream.news.set()
            case events.RequestReceived() if not self._closed:
                headers = dict(cast(Headers, event.headers))
                stream = self.streams[event.stream_id] = Stream(self, event.stream_id, headers)
                self._on_stream(stream)
            case events.StreamEnded() if stream:
                stream.peer_is_done = True
                stream.news.set()
            case events.StreamReset() if stream:
                self.streams.pop(stream.id).on_reset()
            case events.WindowUpdated() | events.RemoteSettingsChanged():
                self._wake([stream] if stream else list(self.streams.values()))
            case events.PingAckReceived() if event.ping_data == _FAREWELL:
                self._note_forewarned()
            case events.ConnectionTerminated():
                self.abort()

    def pause_writing(self) -> None:
        """A peer who does not read is not heard either, or answers to its pings would pile up."""
        self.is_congested = True
        if self._transport:
            self._transport.pause_reading()

    def resume_writing(self) -> None:
        self.is_congested = False
        if self._transport:
            self._transport.resume_reading()
        self._wake(list(self.streams.values()))

    def _wake(self, streams: list[Stream]) -> None:
        for stream in streams:
            stream.news.set()

    def flush_soon(self) -> None:
        """Gather a call's headers, answer and status into one write."""
        if not self._flushing:
            self._flushing = True
            self._loop.call_soon(self.flush)

    def flush(self) -> None:
        self._flushing, transport = False, self._transport
        if transport is None or self._closed:
            return
        transport.write(self.frames.data_to_send())
        if self._forewarned and not self.streams:
            self._closed = True
            # Closing with bytes unread would reset the connection, and lose the last answers.
            if transport.can_write_eof():
                transport.write_eof()
            else:
                transport.close()
            self._loop.call_later(CLOSING_SECONDS, self.abort)

    def go_away(self) -> None:
        """Calls that are on their way are still taken: they all arrive before the ping's answer."""
        if self._leaving or self._closed:
            return None
        self._leaving = True
        if self._transport is None:
            return self.abort()
        # h2 would take no further frame after a GOAWAY of its own.
        self.flush()
        self._transport.write(GoAwayFrame(0, last_stream_id=_LARGEST).serialize())
        self.frames.ping(_FAREWELL)
        self.flush()
        self._loop.call_later(CLOSING_SECONDS, self._note_forewarned)
        return None

    def _note_forewarned(self) -> None:
        self._forewarned = self._leaving
        self.flush_soon()

    def connection_lost(self, error: Exception | None) -> None:
        super().connection_lost(error)
        while self.streams:
            self.streams.popitem()[1].on_reset()
