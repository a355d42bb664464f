"""Assembles the commands, and turns whatever ends one into a message and an exit status."""

from collections.abc import Sequence
from typing import Annotated

import typer
from typer.main import get_command

from fairseat.cli.commands import (
    audit,
    compare,
    convert,
    counterexample,
    elect,
    find,
    inspect,
    rules,
    serve,
    sweep,
    verify,
)
from fairseat.cli.options.common import OPTION_FOR_FIELD
from fairseat.cli.status import Status
from fairseat.cli.views import terminal
from fairseat.version import __version__
from fairseat_api import FairseatError, InputError

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 1 an audit found a violation, a record differs or no committee "
    "provides the axiom, 2 bad input or usage, 3 no proof or no counterexample within the time, "
    "4 any other failure, 130 interrupted.",
)
app.command(cls=elect.WithRules)(elect.elect)
app.command(cls=audit.WithAxioms)(audit.audit)
app.command(cls=elect.WithRules)(compare.compare)
app.command()(verify.verify)
app.command()(inspect.inspect)
app.command(cls=audit.WithAxioms)(find.find)
app.command()(counterexample.counterexample)
app.command(cls=elect.WithRules)(sweep.sweep)
app.command()(convert.convert)
app.command()(rules.rules)
app.command(context_settings=serve.CONTEXT)(serve.serve)


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.show(f"fairseat {__version__}")
        raise typer.Exit


Version = Annotated[
    bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
]


@app.callback()
def _overview(version: Version = False) -> None:
    """Elect committees from approval ballots, exactly, and check that they are fair."""


def run(arguments: Sequence[str]) -> int:
    """Run one command. Typer's own runner is not used: it ends most failures with status 1."""
    terminal.prepare()
    status = _run(arguments)
    while terminal.postscripts:
        terminal.tell(*terminal.postscripts.pop(0))
    return status


def _run(arguments: Sequence[str]) -> int:
    command = get_command(app)
    try:
        with command.make_context("fairseat", list(arguments) or ["--help"]) as context:
            return Status(command.invoke(context))
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        return _fail(Status.BAD_INPUT, error.format_message())
    except InputError as error:
        option = OPTION_FOR_FIELD.get(error.field.partition(".")[0].partition("[")[0])
        return _fail(Status.BAD_INPUT, f"{option}: {error}" if option else str(error))
    except BrokenPipeError:  # only help is written by Typer, past `terminal`
        terminal.abandon_output()
        return Status.DONE
    except (FairseatError, OSError) as error:
        return _fail(Status.FAILED, str(error))
    except MemoryError:
        return _fail(Status.FAILED, "out of memory")
    except Exception as error:
        return _fail(Status.FAILED, f"a fault in Fairseat: {type(error).__name__}: {error}")


def _fail(status: Status, message: str) -> Status:
    terminal.tell("Error", message)
    return status
