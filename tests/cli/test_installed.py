"""CI also runs these against the built wheel, installed outside the checkout."""

import re
import subprocess
import sysconfig
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import pytest

from tests.shared import ROOT, data

SCRIPT = Path(sysconfig.get_path("scripts"), "fairseat")
FOLDERS = [
    "plugin/fairseat",
    "proto/fairseat_api",
    "client/fairseat_client",
    "server/fairseat_server",
]


@pytest.mark.parametrize("folder", FOLDERS)
def test_the_package_is_whole(folder):
    source = ROOT / folder
    installed = files(source.name)
    patterns = ["py.typed", "*.py", "*.pyi", "templates/*"]
    for path in (path for pattern in patterns for path in source.rglob(pattern)):
        assert installed.joinpath(path.relative_to(source).as_posix()).is_file(), path
    for kernel in source.rglob("*.pyx"):
        module = import_module(".".join(kernel.relative_to(source.parent).with_suffix("").parts))
        assert module.__file__.endswith(sysconfig.get_config_var("EXT_SUFFIX"))


def test_warsaw_is_proven_and_reads_the_same_from_a_server(server):
    command = [SCRIPT, "elect", data("pabulib/Poland_Warszawa_2026.pb"), "-k", "20"]
    embedded = subprocess.run(command, capture_output=True, check=True)
    remote = subprocess.run([*command, "--server", server], capture_output=True, check=True)
    assert (embedded.stdout, embedded.stderr) == (remote.stdout, remote.stderr)
    assert b"(pav): 20 seats, 83 candidates, 61,668 voters\n" in embedded.stdout
    assert re.search(
        rb"Proven  yes.*\nTies    none\nJR      holds.*\nEJR     holds", embedded.stdout
    )
    assert b"An election ignores the costs" in embedded.stderr
