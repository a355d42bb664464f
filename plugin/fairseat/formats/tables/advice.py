"""Tries what a refusal hints at, so that every suggestion is a reading that works."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from fairseat.formats.tables.sheet import Idea, SheetError
from fairseat_api.model.errors import InputError, Suggestion
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions, keywords

_MOST = 8
_TRIES = 32
_SPARE_BYTES = 2**19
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
        if (attempt := untried.popleft()) not in tried:
            tried.append(attempt)
            try:
                profile = read(attempt)
            except SheetError as error:
                untried.extend(_with(attempt, idea) for idea in error.ideas)
            except InputError:
                continue
            else:
                suggestion = Suggestion(keywords(attempt), profile.voters, profile.candidates)
                found.setdefault(profile, suggestion)
    raise InputError(str(failure), failure.field, suggestions=found.values())


def _with(options: ReadOptions, idea: Idea) -> ReadOptions:
    added: Idea = {
        name: (*getattr(options, name), *idea.get(name, ())) for name in ("skip", "keep")
    }
    added["meanings"] = {**options.meanings, **idea.get("meanings", {})}
    return replace(options, **idea | added)
