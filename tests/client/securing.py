"""Certificates and a token, made afresh for each run."""

import subprocess
from contextlib import contextmanager

from tests.service.servers import served

TOKEN = "a-token-for-the-tests-only"


def write_secrets(folder):
    """Writes `token`, and NAME.crt and NAME.key for each party, which is its own authority."""
    for name in ("server", "client", "stranger"):
        command = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 "
            f"-subj /CN={name} -addext subjectAltName=DNS:localhost,DNS:{name}.test "
            f"-keyout {name}.key -out {name}.crt"
        )
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    (folder / "token").write_text(f"{TOKEN}\n")
    return folder


@contextmanager
def serving_securely(folder):
    """A server that asks for the client's certificate and the token. Gives its address, by name."""
    with served(
        *["--tls-cert", folder / "server.crt", "--tls-key", folder / "server.key"],
        *["--tls-client-ca", folder / "client.crt", "--token-file", folder / "token"],
    ) as replica:
        yield replica.address.replace("127.0.0.1", "localhost")
