"""What a column's heading says that it holds."""

import re

from fairseat.formats.tables.known import words
from fairseat.formats.tables.known.words import Topic
from fairseat.formats.tables.sheet import key_of

_TOPIC_OF = {key: topic for topic, keys in words.TOPICS.items() for key in keys}


def topic_of(heading: str) -> Topic | None:
    if topic := _TOPIC_OF.get(key_of(heading)):
        return topic
    if words.ASKS_NAME.search(heading):
        return Topic.NAME
    if words.ASKS_NUMBER.search(heading):
        return Topic.PERSON
    return Topic.DETAIL if words.AUXILIARY.search(heading) else None


def is_numbered_choice(heading: str) -> bool:
    """Whether it is one of a series such as Choice 1, Choice 2."""
    return words.NUMBERED.fullmatch(key_of(heading)) is not None


def is_question(heading: str) -> bool:
    return "?" in heading


def bracketed(heading: str) -> tuple[str, str] | None:
    """The question and the candidate in a grid's heading, such as `Board [Ann]`."""
    depth = 0
    if heading.endswith("]"):
        for at in reversed(range(len(heading))):
            depth += (heading[at] == "]") - (heading[at] == "[")
            if not depth:
                # LimeSurvey may put its code first, as in `Q1[SQ001]. Board [Ann]`.
                question = re.sub(r"^\w++\[\w++\]\.? ", "", heading[:at])
                return question.strip(), heading[at + 1 : -1].strip()
    return None
