"""Checks a caller's options for reading a file."""

from collections.abc import Iterable, Mapping

from fairseat_api.model.errors import InputError, quoted
from fairseat_api.model.numbers import whole
from fairseat_api.model.profile import listed
from fairseat_api.model.read_options import ReadOptions, WeightsFile

REPEATS = ("first", "last", "all", "merge")


def checked_options(
    *,
    format: object = None,
    encoding: object = None,
    categories: object = None,
    top_ranks: object = None,
    weights: object = None,
    member: object = None,
    sheet: object = None,
    columns: object = None,
    counts: object = None,
    candidates: object = None,
    meanings: object = None,
    repeats: object = None,
) -> ReadOptions:
    ending = _text(format, "format")
    return ReadOptions(
        format=ending and ending.lower().removeprefix("."),
        encoding=_text(encoding, "encoding"),
        categories=_categories(categories),
        top_ranks=None if top_ranks is None else _from_one(top_ranks, "top_ranks", "top_ranks"),
        weights=_weights(weights),
        member=_text(member, "member"),
        sheet=_text(sheet, "sheet"),
        columns=_texts(columns, "columns"),
        counts=_text(counts, "counts"),
        candidates=_texts(candidates, "candidates"),
        meanings=_meanings(meanings),
        repeats=_repeats(repeats),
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


def _texts(value: object, option: str) -> tuple[str, ...]:
    if value is None:
        return ()
    items = [value] if isinstance(value, str) else listed(value, option, f"options.{option}")
    return tuple(_filled(item, option) for item in items)


def _filled(value: object, option: str) -> str:
    if (text := _text(value, option)) is None:
        raise InputError(f"{option} has an empty entry", f"options.{option}")
    return text


def _meanings(value: object) -> dict[str, str]:
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise InputError(
            f"meanings must map texts to their meanings, not {quoted(value)}", "options.meanings"
        )
    return {_filled(text, "meanings"): _text(value[text], "meanings") or "" for text in value}


def _repeats(value: object) -> str | None:
    text = _text(value, "repeats")
    if text and text.lower() not in REPEATS:
        raise InputError(
            f"repeats must be one of {', '.join(REPEATS)}, not {quoted(text)}", "options.repeats"
        )
    return text and text.lower()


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
