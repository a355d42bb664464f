"""The .proto files, and the code that is generated from them."""

import pickle
import subprocess
import sys
import sysconfig
from pathlib import Path

from fairseat_api.v1.profile_pb2 import Ballot
from tests.shared import ROOT


def run(*command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_generated_code_is_current():
    run(sys.executable, "proto/generate.py", "--check")


def test_buf_finds_nothing():
    buf = Path(sysconfig.get_path("scripts"), "buf")
    run(buf, "lint", "proto")
    run(buf, "format", "--diff", "--exit-code", "proto")


def test_messages_keep_their_wire_names_in_our_module():
    assert Ballot.DESCRIPTOR.full_name == "fairseat.v1.Ballot"
    assert pickle.loads(pickle.dumps(Ballot(weight=3))).weight == 3


def test_each_layer_loads_only_what_it_needs():
    script = """
import importlib, sys
watched = "google.protobuf", "grpc", "fairseat_server", "fairseat"
for layer in "fairseat_api", "fairseat_api.wire", "fairseat_client":
    importlib.import_module(layer)
    print(*(name for name in watched if name in sys.modules))
"""
    loaded = run(sys.executable, "-c", script).splitlines()
    assert loaded == ["", "google.protobuf", "google.protobuf grpc"]
