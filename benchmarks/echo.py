"""A bare grpcio server that sends each request back. It starts by printing its address."""

from concurrent.futures import ThreadPoolExecutor

import grpc

METHOD = "/Echo/Echo"


def echo(request: bytes, context: grpc.ServicerContext) -> bytes:
    return request


def main() -> None:
    method: grpc.RpcMethodHandler[bytes, bytes] = grpc.unary_unary_rpc_method_handler(echo)
    handler = grpc.method_handlers_generic_handler("Echo", {"Echo": method})
    server = grpc.server(ThreadPoolExecutor(4), [handler])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(f"127.0.0.1:{port}", flush=True)
    server.wait_for_termination()


if __name__ == "__main__":
    main()
