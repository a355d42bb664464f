"""A `fairseat serve` that is set up as a deployment sets it up: by variables and secret files."""

import json
import shutil
import subprocess
from contextlib import contextmanager

import pytest

from tests.cli.running import spawn

TOKEN = "a-token-for-the-tests-only"


def write_secrets(folder):
    """Writes tls.crt, tls.key and tokens, and gives the variables that name them."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is missing")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout tls.key -out tls.crt"
        " -subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    (folder / "tokens").write_text(f"{TOKEN}\n")
    return {
        "FAIRSEAT_TLS_CERT": str(folder / "tls.crt"),
        "FAIRSEAT_TLS_KEY": str(folder / "tls.key"),
        "FAIRSEAT_TOKEN_FILE": str(folder / "tokens"),
    }


@contextmanager
def serving(**variables):
    """Gives the server's `listening` event, which holds its addresses."""
    with spawn("serve", **variables) as process:
        try:
            yield _listening(process.stderr)
        finally:
            process.terminate()
            process.communicate(timeout=20)
    assert process.returncode == 0


def _listening(log):
    for line in log:
        assert line.startswith(b"{"), line
        if (event := json.loads(line))["event"] == "listening":
            return event
    pytest.fail("the server ended before it listened")
