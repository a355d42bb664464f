"""Regenerate `fairseat_api.v1` from the .proto files, or with --check say whether it is stale."""

import argparse
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import openapi

ROOT = Path(__file__).resolve().parent
TARGET = ROOT / "fairseat_api" / "v1"
PACKAGE = '"""Generated from the .proto files by proto/generate.py. Do not edit."""\n'

# protoc names modules after the .proto package, but in Python `fairseat` is the plugin. This finds
# imports and module names, and leaves the names on the wire, such as fairseat.v1.Profile, alone.
MODULE_PATH = re.compile(r"\bfairseat\.v1(?= import |\.\w+_pb2\b)")


def generated() -> dict[str, str]:
    """The text of each generated file, by name."""
    scripts = Path(sysconfig.get_path("scripts"))
    sources = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("fairseat/v1/*.proto"))
    services = [source for source in sources if source.endswith("_service.proto")]
    protoc = [sys.executable, "-m", "grpc_tools.protoc"]
    with tempfile.TemporaryDirectory() as out:
        for stubs, code, inputs in (
            ("mypy", "python", sources),
            ("mypy_grpc", "grpc_python", services),
        ):
            plugin = f"--plugin=protoc-gen-{stubs}={scripts / f'protoc-gen-{stubs}'}"
            flags = ["-I.", plugin, f"--{code}_out={out}", f"--{stubs}_out=quiet:{out}"]
            subprocess.run([*protoc, *flags, *inputs], cwd=ROOT, check=True)
        files = _read(Path(out, "fairseat", "v1"))
        described = Path(out, "described")
        flags = ["-I.", "--include_source_info", f"--descriptor_set_out={described}"]
        subprocess.run([*protoc, *flags, *sources], cwd=ROOT, check=True)
        files["openapi.json"] = openapi.document(described.read_bytes())
    moved = {name: MODULE_PATH.sub("fairseat_api.v1", text) for name, text in files.items()}
    return {"__init__.py": PACKAGE, **moved}


def _read(folder: Path) -> dict[str, str]:
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.*")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if stale")
    check = parser.parse_args().check
    wanted, present = generated(), _read(TARGET)
    stale = sorted(name for name in wanted | present if wanted.get(name) != present.get(name))
    if check and stale:
        sys.exit(f"stale generated code: {', '.join(stale)}; run python proto/generate.py")
    for name in stale:
        if name in wanted:
            TARGET.mkdir(exist_ok=True)
            (TARGET / name).write_text(wanted[name], "utf-8", newline="\n")
        else:
            (TARGET / name).unlink()


if __name__ == "__main__":
    main()
