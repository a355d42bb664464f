"""Takes a file's bytes, out of a zip if need be, to the reader of its format. Opens nothing."""

from dataclasses import replace
from typing import NamedTuple

from fairseat.formats import preflib_stakes, registry
from fairseat.formats.archive import Archive, is_archive
from fairseat.formats.decoding import decode
from fairseat.formats.options import checked_options
from fairseat.formats.source import File, refusal
from fairseat_api.errors import InputError, quoted
from fairseat_api.profile import Profile
from fairseat_api.reading import ReadOptions, WeightsFile


class Reading(NamedTuple):
    profile: Profile
    left_out: list[str]
    """What the file holds and the profile does not, such as "the costs and the budget"."""


def parse(content: bytes, name: str, options: ReadOptions = ReadOptions()) -> Profile:  # noqa: B008
    """Read a ballot file from its bytes. `name` gives the format and labels messages.

    Any bytes give a profile or an `InputError`, in time and memory proportional to their size,
    or for a zip or YAML to the limited size that they expand to.
    """
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InputError(f"a file's content must be bytes, not {quoted(content)}", "content")
    if not isinstance(name, str):
        raise InputError(f"a file's name must be text, not {quoted(name)}", "name")
    if not isinstance(options, ReadOptions):
        raise InputError(f"expected ReadOptions, not {quoted(options)}", "options")
    return read(File(name, bytes(content)), checked_options(**vars(options))).profile


def read(file: File, options: ReadOptions, stakes_beside: str | None = None) -> Reading:
    """Read with checked options. `stakes_beside` names a file of stakes that lies next to it."""
    weights = options.weights
    if options.member or is_archive(file.content):
        archive = Archive(file)
        member = archive.find(options.member) if options.member else archive.only_election()
        if weights and weights.content is None:
            stakes = archive.unpack(archive.find(weights.name, "options.weights"))
            options = replace(options, weights=WeightsFile(stakes.name, stakes.content))
        stakes_beside = preflib_stakes.beside(member, archive.start_of)
        stakes_beside = stakes_beside and f"{file.name}/{stakes_beside}"
        file = archive.unpack(member)._replace(notes=file.notes)
    elif weights and weights.content is None:
        cause = "this is not a zip, so the weights must come with their content"
        raise refusal(file.name, cause, field="options.weights")

    source = decode(file.content, file.name, options.encoding)
    source.notes += file.notes
    ending = registry.choose(source, options)
    if ending == "cat" and not weights:
        preflib_stakes.note_unused(source, stakes_beside)
    return Reading(registry.FORMATS[ending].read(source, options), source.left_out)
