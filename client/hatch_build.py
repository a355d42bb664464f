"""Adds `fairseat_api`, which lies under proto/ in a checkout and beside this file in an sdist."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class IncludeApi(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        parent = root if (root / "PKG-INFO").exists() else root.parent / "proto"
        build_data["force_include"][str(parent / "fairseat_api")] = "fairseat_api"
