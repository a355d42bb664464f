"""Checks a caller's options for reading a file."""

from collections.abc import Iterable

from fairseat_api.errors import InputError, quoted
from fairseat_api.numbers import whole
from fairseat_api.profile import listed
from fairseat_api.reading import ReadOptions, WeightsFile


def checked_options(
    format: object,
    encoding: object,
    categories: object,
    top_ranks: object,
    weights: object = None,
    member: object = None,
) -> ReadOptions:
    ending = _text(format, "format")
    return ReadOptions(
        format=ending and ending.lower().removeprefix("."),
        encoding=_text(encoding, "encoding"),
        categories=_categories(categories),
        top_ranks=None if top_ranks is None else _from_one(top_ranks, "top_ranks", "top_ranks"),
        weights=_weights(weights),
        member=_text(member, "member"),
    )


def _weights(value: object) -> WeightsFile | None:
    match value:
        case None | WeightsFile(str(), bytes() | None):
            return value
    raise InputError(
        f"weights must be a WeightsFile of a name and bytes, not {quoted(value)}", "options.weights"
    )


def _text(value: object, option: str) -> str | None:
    if value is None:
        return None
    if not isinstance(value, str):
        raise InputError(f"{option} must be text, not {quoted(value)}", f"options.{option}")
    return value.strip() or None


def _from_one(value: object, what: str, option: str) -> int:
    return whole(value, what, f"options.{option}", least=1, most=2**32 - 1)


def _categories(value: object) -> tuple[int | str, ...]:
    if value is None:
        return ()
    single = isinstance(value, str) or not isinstance(value, Iterable)
    return tuple(
        item if isinstance(item, str) else _from_one(item, "a category's number", "categories")
        for item in ([value] if single else listed(value, "categories", "options.categories"))
    )
