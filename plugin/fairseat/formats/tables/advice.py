"""Tries what a refusal hints at, so that every suggestion is a reading that works."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from fairseat.formats.tables.sheet import Idea, SheetError
from fairseat_api.model.errors import InputError, Suggestion
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions, keywords

_MOST, _TRIES, _SPARE_BYTES = 8, 32, 2**19
"""A large file gets fewer tries, so that its refusal does not take far longer than its reading."""


def advised(read: Callable[[ReadOptions], Profile], options: ReadOptions, size: int) -> Profile:
    """What `read` gives, or its refusal with suggestions."""
    try:
        return read(options)
    except SheetError as error:
        failure = error.with_traceback(None)
    untried = deque(_with(options, idea) for idea in failure.ideas)
    tried, found = [options], dict[Profile, Suggestion]()
    tries = min(_TRIES, 3 + _SPARE_BYTES // max(size, 1))
    while untried and len(tried) <= tries and len(found) < _MOST:
        if (way := untried.popleft()) not in tried:
            tried.append(way)
            try:
                profile = read(way)
                suggestion = Suggestion(keywords(way), profile.voters, profile.candidates)
                found.setdefault(profile, suggestion)
            except InputError as error:
                untried.extend(_with(way, idea) for idea in getattr(error, "ideas", ()))
    raise InputError(str(failure), failure.field, suggestions=found.values())


def _with(options: ReadOptions, idea: Idea) -> ReadOptions:
    added: Idea = {key: (*getattr(options, key), *idea.get(key, ())) for key in ("skip", "keep")}
    added["meanings"] = {**options.meanings, **idea.get("meanings", {})}
    return replace(options, **idea | added)
