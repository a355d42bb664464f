"""`--html`: saves a result as a page, which names the commands that recheck it."""

import shlex
from collections.abc import Iterator
from dataclasses import fields
from pathlib import PurePath
from typing import Annotated
from urllib.parse import urlsplit

from typer import Context, Option

from fairseat import saving
from fairseat.cli.options.connection import Connection
from fairseat_api import Comparison, InputError, Outcome, Profile, Report, TieBreak
from fairseat_api.model.errors import quoted

Html = Annotated[
    str | None,
    Option(metavar="FILE", help="Also save the result as one web page that explains it."),
]
Title = Annotated[str | None, Option(metavar="TEXT", help="The heading of that page.")]

_FILES = ("file", "weights", "save")
# A page is public, and these say where the count ran or where its output went.
_PRIVATE = {"html", "title", "save", "json", "csv", *(field.name for field in fields(Connection))}


class Page:
    """The page that a command was asked for, if any. Its place is checked before the count."""

    def __init__(self, context: Context, html: str | None, title: str | None) -> None:
        if html is None and title is not None:
            raise InputError("only a page has a title: add --html FILE", "title")
        self._context, self._title = context, title
        self._path = None if html is None else saving.target(html, "html")
        for name in _FILES:
            if (
                self._path
                and (other := context.params.get(name))
                and saving.holds(self._path, other)
            ):
                raise InputError(f"the page would replace {quoted(other)}", "html")

    def save(
        self, profile: Profile, result: Outcome | Report | Comparison, report: Report | None = None
    ) -> None:
        if self._path is None:
            return
        from fairseat.report import Origin, render

        given = self._context.params
        file = _public(given["file"])
        verify = None
        if given.get("save"):
            verify = shlex.join(["fairseat", "verify", _public(given["save"]), file])
        origin = Origin(
            self._title,
            file,
            TieBreak(given.get("tie_break", TieBreak.FIRST)),
            shlex.join(["fairseat", str(self._context.info_name), file, *self._options()]),
            verify,
        )
        saving.replace(self._path, render(profile, result, report, origin))

    def _options(self) -> Iterator[str]:
        """Those that bear on the result, and are not at their defaults."""
        for option in self._context.command.params:
            name, flag = str(option.name), option.opts[0]
            value = self._context.params.get(name)
            if name in _PRIVATE or not flag.startswith("-") or value in (None, option.default):
                continue
            for one in value if isinstance(value, list | tuple) else [value]:
                yield flag
                if one is not True:
                    yield _public(one) if name in _FILES else str(one)


def _public(file: str) -> str:
    """A file's name without its folder, or an address's host, password and query."""
    return PurePath(urlsplit(file).path if file.startswith("https://") else file).name
