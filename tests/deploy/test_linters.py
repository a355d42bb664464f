"""Each file of deploy/ passes the checker of its kind."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.shared import ROOT

SCRIPTS = Path(sysconfig.get_path("scripts"))
DEPLOY = ROOT / "deploy"


def check(*command):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert result.returncode == 0, result.stdout
    return result.stdout


def test_the_dockerfile():
    assert check(SCRIPTS / "hadolint", DEPLOY / "Dockerfile") == ""


@pytest.mark.parametrize("name", ["compose.yaml", "dask/compose.yaml"])
def test_the_compose_file(name):
    schema = "--builtin-schema=vendor.compose-spec"
    check(SCRIPTS / "check-jsonschema", schema, DEPLOY / name)


@pytest.mark.parametrize("folder", ["kubernetes", "dask/kubernetes"])
def test_the_manifests(folder):
    manifests = list(DEPLOY.glob(f"{folder}/*.yaml"))
    said = check(SCRIPTS / "kubernetes-validate", "--strict", *manifests)
    # A kind that it has no schema for gets only a warning.
    assert said.count(" passed for resource ") == len(manifests) == 4


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd-analyze is missing")
def test_the_unit(tmp_path):
    # `verify` wants the program to exist.
    unit = tmp_path / "fairseat.service"
    unit.write_text((DEPLOY / unit.name).read_text().replace("/opt/fairseat/bin", str(SCRIPTS)))
    # A misspelt setting gets only a warning.
    assert unit.name not in check("systemd-analyze", "verify", unit)
    check("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)
