"""Requests to read a ballot file, on the wire."""

from collections.abc import Mapping

from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.numbers import whole
from fairseat_api.model.profile import listed
from fairseat_api.model.read_options import ReadOptions, WeightsFile
from fairseat_api.v1 import reading_pb2 as pb
from fairseat_api.v1.committee_service_pb2 import ParseProfileRequest
from fairseat_api.wire.scalars import encode_text


def encode_parse_request(content: bytes, name: str, options: ReadOptions) -> ParseProfileRequest:
    # Text would otherwise be sent letter by letter.
    categories = listed(options.categories, "categories", "options.categories")
    ranks = options.top_ranks
    return ParseProfileRequest(
        content=content,
        name=encode_text(name),
        options=pb.ReadOptions(
            format=options.format and encode_text(options.format),
            encoding=options.encoding and encode_text(options.encoding),
            categories=map(_encode_category, categories),
            top_ranks=None if ranks is None else _int64(ranks, "top_ranks", "options.top_ranks"),
            weights=None if options.weights is None else _encode_weights(options.weights),
            member=options.member and encode_text(options.member),
            sheet=options.sheet and _encode_text(options.sheet, "sheet"),
            columns=_encode_texts(options.columns, "columns"),
            counts=options.counts and _encode_text(options.counts, "counts"),
            candidates=_encode_texts(options.candidates, "candidates"),
            meanings=_encode_meanings(options.meanings),
            repeats=options.repeats and _encode_text(options.repeats, "repeats"),
        ),
    )


def decode_parse_request(message: ParseProfileRequest) -> tuple[bytes, str, ReadOptions]:
    """The file's content, its name and how to read it."""
    given = message.options
    options = ReadOptions(
        format=given.format if given.HasField("format") else None,
        encoding=given.encoding if given.HasField("encoding") else None,
        categories=tuple(map(_decode_category, given.categories)),
        top_ranks=given.top_ranks if given.HasField("top_ranks") else None,
        weights=_decode_weights(given.weights) if given.HasField("weights") else None,
        member=given.member if given.HasField("member") else None,
        sheet=given.sheet if given.HasField("sheet") else None,
        columns=tuple(given.columns),
        counts=given.counts if given.HasField("counts") else None,
        candidates=tuple(given.candidates),
        meanings=dict(sorted(given.meanings.items())),
        repeats=given.repeats if given.HasField("repeats") else None,
    )
    return message.content, message.name, options


def _encode_text(value: object, option: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{option} must be text, not {quoted(value)}", f"options.{option}")
    return encode_text(value)


def _encode_texts(values: object, option: str) -> list[str]:
    items = [values] if isinstance(values, str) else listed(values, option, f"options.{option}")
    return [_encode_text(item, option) for item in items]


def _encode_meanings(meanings: object) -> dict[str, str]:
    if not isinstance(meanings, Mapping):
        raise InputError(
            f"meanings must map texts to their meanings, not {quoted(meanings)}", "options.meanings"
        )
    return {
        _encode_text(text, "meanings"): _encode_text(meaning, "meanings")
        for text, meaning in meanings.items()
    }


def _encode_weights(file: object) -> pb.WeightsFile:
    match file:
        case WeightsFile(str(name), bytes() | None as content):
            return pb.WeightsFile(name=encode_text(name), content=content)
    raise InputError(
        f"weights must be a WeightsFile of a name and bytes, not {quoted(file)}", "options.weights"
    )


def _decode_weights(message: pb.WeightsFile) -> WeightsFile:
    return WeightsFile(message.name, message.content if message.HasField("content") else None)


def _encode_category(category: object) -> pb.Category:
    if isinstance(category, str):
        return pb.Category(name=encode_text(category))
    return pb.Category(number=_int64(category, "a category's number", "options.categories"))


def _decode_category(message: pb.Category) -> int | str:
    if not message.HasField("kind"):
        raise InputError("a category needs a number or a name", "options.categories")
    return message.name if message.HasField("name") else message.number


def _int64(value: object, what: str, field: str) -> int:
    # Negative numbers pass, so that the reader refuses them in its own words.
    return whole(value, what, field, least=-(2**63), most=2**63 - 1)
