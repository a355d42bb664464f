"""The check that keeps programs built from an older contract working."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.shared import ROOT

BUF = Path(sysconfig.get_path("scripts"), "buf")


@pytest.mark.parametrize(
    ("field", "complaint"),
    [
        ("uint32 has = 5; bool newer = 999;", None),
        ("uint32 has = 999;", 'field "5" with name "has" on message "Witness" was deleted'),
        ("string has = 5;", 'changed type from "uint32" to "string"'),
        ("uint32 holds = 5;", 'changed name from "has" to "holds"'),
    ],
)
def test_the_contract_can_only_grow(field, complaint, tmp_path):
    shutil.copytree(ROOT / "proto" / "fairseat", tmp_path / "fairseat")
    shutil.copy(ROOT / "proto" / "buf.yaml", tmp_path)
    report = tmp_path / "fairseat" / "v1" / "report.proto"
    report.write_text(report.read_text("utf-8").replace("uint32 has = 5;", field), "utf-8")
    command = [BUF, "breaking", tmp_path, "--against", ROOT / "proto" / "baseline.binpb"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == (100 if complaint else 0), result.stdout + result.stderr
    assert (complaint or "") in result.stdout
