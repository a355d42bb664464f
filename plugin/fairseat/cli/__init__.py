"""The `fairseat` command."""

import sys
from collections.abc import Sequence

from fairseat.cli.status import Status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        # Imported here, so that Ctrl-C is as quiet while libraries load as it is later.
        from fairseat.cli.app import run

        return run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return Status.INTERRUPTED
