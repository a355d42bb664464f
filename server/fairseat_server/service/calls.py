"""What every call has in common: cancelling, a status for each error, and a line in the log."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import grpc
from grpc import StatusCode
from grpc_status import rpc_status

from fairseat_api import CancelledError, ExtensionError, InputError
from fairseat_api.wire.errors import encode_error
from fairseat_server.service.logs import Logger


@contextmanager
def handling(
    method: str, context: grpc.ServicerContext, log: Logger
) -> Iterator[Callable[[], bool]]:
    """Surround a handler's work, and give it a function that says if the caller has gone."""
    started, ended = time.monotonic(), threading.Event()
    if not context.add_callback(ended.set):
        ended.set()
    code = StatusCode.OK
    try:
        yield ended.is_set
    except InputError as error:
        code = StatusCode.INVALID_ARGUMENT
        context.abort_with_status(rpc_status.to_status(encode_error(error)))
    except ExtensionError as error:
        code = StatusCode.FAILED_PRECONDITION
        log.exception("broken rule", method=method)
        context.abort(code, str(error))
    except CancelledError:
        code = StatusCode.CANCELLED
        context.abort(code, "the call was cancelled")
    except Exception:
        code = StatusCode.INTERNAL
        log.exception("fault", method=method)
        context.abort(code, "a fault in the server; its log has the details")
    finally:
        log.info(
            "call", method=method, code=code.name, seconds=round(time.monotonic() - started, 4)
        )
