"""`fairseat-client`, built from client/ and installed alone."""

import subprocess
import sys
import tomllib
import venv
import zipfile

import fairseat
from tests.cli.running import TOWN
from tests.shared import ROOT

CALL = """
import asyncio, importlib.util, pathlib, sys
from fairseat_api import verify
from fairseat_client import connect, connect_async

address, file = sys.argv[1], pathlib.Path(sys.argv[2])
with connect(address) as client:
    profile = client.parse(file.read_bytes(), file.name)
    outcome = client.elect(profile, 5, "av")

async def audit():
    async with connect_async(address) as client:
        return await client.audit(profile, outcome.committee)

report = asyncio.run(audit())
print(outcome.committee, report["jr"].witness.weight, verify(profile, report))
print(*filter(importlib.util.find_spec, ["fairseat", "fairseat_server", "highspy", "preflibtools"]))
"""


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def project(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]


def test_the_two_distributions_agree():
    thin, full = project(ROOT / "client"), project(ROOT)
    assert thin["version"] == fairseat.__version__
    assert thin["requires-python"] == full["requires-python"]
    assert set(thin["dependencies"]) < set(full["dependencies"])


def test_the_client_alone_calls_a_server(server, tmp_path):
    # The wheel is built from the sdist, so this shows that both are whole.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT / "client")
    wheel = tmp_path / f"fairseat_client-{fairseat.__version__}-py3-none-any.whl"
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == {
        path.relative_to(package.parent).as_posix()
        for package in (ROOT / "client/fairseat_client", ROOT / "proto/fairseat_api")
        for path in package.rglob("*")
        if path.suffix in (".py", ".pyi", ".typed", ".json")
    }

    venv.create(tmp_path / "venv", symlinks=True)
    python = tmp_path / "venv/bin/python"
    install = ["install", "--no-compile", "--only-binary", ":all:", wheel]
    run(sys.executable, "-m", "pip", "--python", python, *install)
    committee = fairseat.elect(fairseat.load(TOWN), 5, "av").committee
    assert run(python, "-I", "-c", CALL, server, TOWN) == f"{committee} 48 True\n\n"
