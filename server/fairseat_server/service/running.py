"""Runs a server: until a signal, or beside the calling program."""

import asyncio
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Self

from fairseat_api.model.errors import require_posix
from fairseat_server.service.server import serving
from fairseat_server.service.settings import Parser, Settings

GRACE_SECONDS = 0.5


def serve(listen: str, parse: Parser, settings: Settings | None = None) -> None:
    """Serve on `HOST:PORT` until SIGINT or SIGTERM, and drain. A second signal ends the drain.

    Call this from the main thread.
    """
    require_posix("a server")
    asyncio.run(_until_signalled(listen, parse, settings or Settings()))


async def _until_signalled(listen: str, parse: Parser, settings: Settings) -> None:
    signalled = asyncio.Event()
    _on_signal(signalled.set)
    async with serving(listen, parse, settings) as server:
        await signalled.wait()
        _on_signal(server.admission.dismiss)
        await server.drain(settings.drain_seconds)


def _on_signal(action: Callable[[], None]) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, action)


@dataclass(frozen=True)
class Server:
    """A server on a thread of this program. Leaving a `with` block stops it."""

    address: str
    """`HOST:PORT`, with the port that was bound."""
    _grace: Future[float]
    _thread: threading.Thread

    def stop(self, grace: float = GRACE_SECONDS) -> None:
        """Refuse new calls, give open ones `grace` seconds, and then end them and the workers."""
        if not self._grace.done():
            self._grace.set_result(grace)
        self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()


def start(listen: str, parse: Parser, settings: Settings | None = None) -> Server:
    """Start a server on `HOST:PORT`, and return once it is ready. Port 0 takes any free port."""
    require_posix("a server")
    address, grace = Future[str](), Future[float]()

    async def until_stopped() -> None:
        try:
            async with serving(listen, parse, settings or Settings()) as server:
                address.set_result(server.address)
                await server.drain(await asyncio.wrap_future(grace))
        except Exception as error:
            if address.done():
                raise
            address.set_exception(error)

    thread = threading.Thread(target=asyncio.run, args=[until_stopped()], daemon=True)
    thread.start()
    return Server(address.result(), grace, thread)
