"""Lets a command take a group of options as one dataclass."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from fairseat.cli.status import Status

Command = Callable[..., Status]


def spreading(name: str, group: type) -> Callable[[Command], Command]:
    """Show Typer the fields of `group` in place of a command's parameter `name`."""
    fields = inspect.signature(group).parameters

    def spread(command: Command) -> Command:
        @wraps(command)
        def run(**arguments: Any) -> Status:
            chosen = {field: arguments.pop(field) for field in fields}
            return command(**arguments, **{name: group(**chosen)})

        parameters = [
            parameter.replace(kind=parameter.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for parameter in (fields.values() if own.name == name else [own])
        ]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return spread
