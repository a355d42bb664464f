"""Gets a file from a path or an address. Only a caller's own process does this, never a server."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from urllib.parse import unquote, urlsplit

from fairseat.formats.dispatch import Reading, read
from fairseat.formats.files.archive import Archive
from fairseat.formats.files.source import File, refusal
from fairseat.formats.options import checked_options
from fairseat.formats.preflib import stakes as preflib_stakes
from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions, WeightsFile

Place = str | os.PathLike[str]
"""A path or an https address. `set.zip/a.cat` is a member of a zip."""

# A member has an ending, which tells it from an address such as `…/set.zip/download`.
_MEMBER_OF_ADDRESS = re.compile(r"(.+?://[^/]++[^?#]+?\.zip)/([^?#]+\.\w+)([?#].*)?", re.IGNORECASE)


def load(
    path: Place,
    *,
    format: str | None = None,
    encoding: str | None = None,
    categories: int | str | Iterable[int | str] | None = None,
    top_ranks: int | None = None,
    weights: Place | None = None,
    sheet: str | None = None,
    columns: str | Iterable[str] | None = None,
    counts: str | None = None,
    candidates: Iterable[str] | None = None,
    meanings: Mapping[str, str] | None = None,
    repeats: str | None = None,
    delimiter: str | None = None,
    header: int | str | None = None,
    layout: str | None = None,
    voters: str | Iterable[str] | None = None,
    verdicts: str | None = None,
    skip: int | str | Iterable[int | str] | None = None,
    keep: int | str | Iterable[int | str] | None = None,
    separator: str | None = None,
    decimals: int | None = None,
    min_points: int | None = None,
    projects: Place | None = None,
) -> Profile:
    """Read a ballot file. The profile's `notes` say what was read, assumed or left out.

    `path` may also be an https address, or a member of a zip such as "set.zip/a.cat".
    `format` is a file ending such as "cat", and like `encoding` is detected if not given.
    `categories` (names, or numbers from 1), `top_ranks` or `min_points` say what is approval.
    `projects` is a table of the candidates' names and costs.
    `weights` is the .dat file with the stakes of a .cat file's voters.
    The rest settle what a table leaves open, as `ReadOptions` describes. An error names the one,
    and its `suggestions` are keywords with which the file can be read.

    >>> load("examples/town.cat")
    <Profile: 9 candidates, 7 ballots, total weight 120>
    """
    given = {name: value for name, value in locals().items() if name not in ("path", "weights")}
    costs = None if projects is None else load_costs(projects)
    given["candidates"] = candidates or list(costs or ())
    return read_at(path, checked_options(**given), weights).profile.with_money(costs)


def load_costs(path: Place) -> dict[str, Fraction]:
    from fairseat.formats.project_list import read_costs

    return read_costs(fetch(path, "projects")[0])


def read_at(path: Place, options: ReadOptions, weights: Place | None = None) -> Reading:
    """Read with checked options, and with the stakes at `weights`."""
    place, member = _split(path_text(path, "path"))
    file = _get(place, "path")
    if weights is not None:
        other, inside = _split(path_text(weights, "options.weights"))
        stakes = file if other == place else _get(other, "options.weights")
        if stakes is not file:
            file = file._replace(notes=file.notes + stakes.notes)
        if inside:
            archive = Archive(stakes)
            stakes = archive.unpack(archive.find(inside, "options.weights"))
        options = replace(options, weights=WeightsFile(stakes.name, stakes.content))
    beside = None if is_address(place) else preflib_stakes.beside(place, _start_of)
    return read(file, replace(options, member=member), beside)


def fetch(path: Place, field: str) -> tuple[File, str | None]:
    """The file at a place, unread, and the member that the place names if that file is a zip."""
    place, member = _split(path_text(path, field))
    return _get(place, field), member


def path_text(path: object, field: str) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {quoted(path)}", field)
    if not (text := os.fsdecode(path)):
        raise InputError("the path is empty", field)
    return text


def is_address(place: str) -> bool:
    return bool(re.match(r"[a-z][a-z0-9+.-]+://", place, re.IGNORECASE))


def public_name(place: Place) -> str:
    """A file's name without its folder, or an address's host, password and query."""
    text = os.fsdecode(place)
    name = Path(urlsplit(text).path if is_address(text) else text).name
    return name.encode(errors="backslashreplace").decode()


def _split(place: str) -> tuple[str, str | None]:
    """The file to get, and the member that the place names inside it."""
    if is_address(place):
        if match := _MEMBER_OF_ADDRESS.fullmatch(place):
            return match[1] + (match[3] or ""), unquote(match[2])
        return place, None
    for folder in Path(place).parents:
        with suppress(OSError):
            if folder.suffix.lower() == ".zip" and folder.is_file():
                return str(folder), Path(place).relative_to(folder).as_posix()
    return place, None


def _get(place: str, field: str) -> File:
    if is_address(place):
        from fairseat.formats.files.download import download

        return download(place, field)
    try:
        if not Path(place).is_dir():
            return File(place, Path(place).read_bytes())
        cause = "this is a folder, not a file"
    except FileNotFoundError:
        cause = "there is no such file"
    except OSError as error:
        cause = f"the file cannot be read: {error.strerror}"
    except ValueError:
        cause = "this is not a valid path"
    raise refusal(place, cause, field=field)


def _start_of(name: str, size: int) -> bytes:
    with suppress(OSError):
        if Path(name).is_file():  # opening a pipe would wait for ever
            with Path(name).open("rb") as file:
                return file.read(size)
    return b""
