"""Finds a file's format and hands the file to that format's reader."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from fairseat.formats import pabulib, preflib, preflib_header
from fairseat.formats.decoding import decode
from fairseat.formats.options import checked_options
from fairseat.formats.source import Source, refusal, suggestion
from fairseat_api.errors import InputError, quoted
from fairseat_api.profile import Profile
from fairseat_api.reading import ReadOptions, WeightsFile


@dataclass(frozen=True)
class Format:
    read: Callable[[Source, ReadOptions], Profile]
    takes: tuple[str, ...]
    """The options that apply to it, besides `format` and `encoding`."""


FORMATS = {
    "cat": Format(preflib.read_categories, ("categories", "weights")),
    "soc": Format(preflib.read_complete_orders, ("top_ranks",)),
    "soi": Format(preflib.read_orders, ("top_ranks",)),
    "toc": Format(preflib.read_complete_orders, ("top_ranks",)),
    "toi": Format(preflib.read_orders, ("top_ranks",)),
    "pb": Format(pabulib.read, ("top_ranks",)),
}
REFUSED = {"wmd": "a .wmd file is a weighted graph of matching data, with no voters or ballots"}
_FORMAT_OPTIONS = sorted({option for format in FORMATS.values() for option in format.takes})


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    categories: int | str | Iterable[int | str] | None = None,
    top_ranks: int | None = None,
    weights: str | os.PathLike[str] | None = None,
) -> Profile:
    """Read the ballot file at `path`. The options are those of `ReadOptions`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {quoted(path)}", "path")
    stakes = weights and WeightsFile(os.fsdecode(weights), _content(os.fsdecode(weights)))
    options = checked_options(format, encoding, categories, top_ranks, stakes)
    name = os.fsdecode(path)
    return parse(_content(name), name, options)


def parse(content: bytes, name: str, options: ReadOptions = ReadOptions()) -> Profile:  # noqa: B008
    """Read a ballot file from its bytes. `name` gives the format and labels messages.

    Any bytes give a profile or an `InputError`, in time and memory proportional to their size.
    """
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InputError(f"a file's content must be bytes, not {quoted(content)}", "content")
    if not isinstance(name, str):
        raise InputError(f"a file's name must be text, not {quoted(name)}", "name")
    if not isinstance(options, ReadOptions):
        raise InputError(f"expected ReadOptions, not {quoted(options)}", "options")
    options = checked_options(**vars(options))
    source = decode(bytes(content), name, options.encoding)
    ending = options.format or _ending(source)
    format = _format(source, ending)
    for option in _FORMAT_OPTIONS:
        if getattr(options, option) and option not in format.takes:
            raise source.error(
                f"{option} does not apply to a .{ending} file", field=f"options.{option}"
            )
    return format.read(source, options)


def _content(name: str) -> bytes:
    if not name:
        raise InputError("the path is empty", "path")
    try:
        if not Path(name).is_dir():
            return Path(name).read_bytes()
        cause = "this is a folder, not a file"
    except FileNotFoundError:
        cause = "there is no such file"
    except OSError as error:
        cause = f"the file cannot be read: {error.strerror}"
    except ValueError:
        cause = "this is not a valid path"
    raise refusal(name, cause, field="path")


def _ending(source: Source) -> str:
    """The ending of the file's name, or if that is unknown, the one that its content calls for."""
    _, dot, named = source.name.lower().rpartition(".")
    marked = preflib_header.recognise(source.text) or pabulib.recognise(source.text)
    if not dot or not (named in FORMATS or named in REFUSED):
        if marked is None:
            raise source.error(
                "neither the name nor the content is that of a PrefLib or Pabulib file; "
                f"set format to one of {', '.join(FORMATS)}"
            )
        return marked
    if marked not in (None, named) and not {marked, named} <= preflib_header.ORDERS:
        raise source.error(
            f"the name ends in .{named} but the content is that of a .{marked} file; "
            "set format to say which it is"
        )
    return named


def _format(source: Source, ending: str) -> Format:
    if ending in REFUSED:
        raise source.error(REFUSED[ending])
    if ending not in FORMATS:
        raise InputError(
            f"the format must be one of {', '.join(FORMATS)}, not {quoted(ending)}"
            + suggestion(ending, FORMATS),
            "options.format",
        )
    return FORMATS[ending]
