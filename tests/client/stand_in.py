"""A server that fails on cue, and remembers what it was sent."""

import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import grpc

import fairseat
from fairseat_api import Profile, Progress, wire
from fairseat_api.v1 import committee_service_pb2 as pb
from fairseat_api.v1 import committee_service_pb2_grpc as rpc

CLUB = Profile.from_ballots([["Ann", "Bo"], ["Cy"], ["Bo", "Łucja"], []], weights=[5, 5, 1, 1])
OUTCOME = fairseat.elect(CLUB, 2)
PROGRESS = Progress("searching", (0, 1), Fraction(17, 2), Fraction(12))


class StandIn(rpc.CommitteeServiceServicer):
    """Each call takes the next step of `script`, if one is left, and then answers `OUTCOME`."""

    def __init__(self, address="127.0.0.1:0"):
        self.script, self.requests, self.metadata = [], [], []
        self.began, self.ended = threading.Event(), threading.Event()
        self._threads = ThreadPoolExecutor(4)
        options = [("grpc.max_receive_message_length", -1)]
        self._server = grpc.server(self._threads, options=options)
        rpc.add_CommitteeServiceServicer_to_server(self, self._server)
        self.port = self._server.add_insecure_port(address)
        self.address = f"127.0.0.1:{self.port}"
        self._server.start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._server.stop(0).wait()
        self._threads.shutdown()

    def hang(self, context):
        """A step that lasts until the caller gives up."""
        context.add_callback(self.ended.set)
        self.began.set()
        self.ended.wait(30)

    def Elect(self, request, context):
        self.requests.append(request)
        self.metadata.append(dict(context.invocation_metadata()))
        if self.script:
            self.script.pop(0)(context)
        return wire.encode_elect_response(OUTCOME)

    def WatchElect(self, request, context):
        yield pb.WatchElectResponse(progress=wire.encode_progress(PROGRESS))
        yield pb.WatchElectResponse()  # how a newer server's kind of event reads
        yield pb.WatchElectResponse(result=self.Elect(request.request, context))

    def WatchAudit(self, request, context):
        yield from ()


def failing(code):
    """A step that ends the call with a bare status."""
    return lambda context: context.abort(grpc.StatusCode[code], "on cue")
