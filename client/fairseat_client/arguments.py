"""Gives a method the arguments of a request's `of`, so that the client does not repeat them."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Owner = TypeVar("Owner")
Request = TypeVar("Request")
Result = TypeVar("Result")


def taking(
    of: Callable[Arguments, Request],
) -> Callable[
    [Callable[[Owner, Request], Result]], Callable[Concatenate[Owner, Arguments], Result]
]:
    """Callers pass the arguments of `of`, and the method gets the request that it makes."""

    def decorate(
        method: Callable[[Owner, Request], Result],
    ) -> Callable[Concatenate[Owner, Arguments], Result]:
        @wraps(method)
        def call(self: Owner, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            return method(self, of(*args, **kwargs))

        # This is what `help` and a notebook's completion show.
        own = inspect.signature(method)
        parameters = [own.parameters["self"], *inspect.signature(of).parameters.values()]
        vars(call)["__signature__"] = own.replace(parameters=parameters)
        return call

    return decorate
