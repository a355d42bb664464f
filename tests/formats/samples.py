"""One small election in each format, and ways to change and read it."""

import pytest

from fairseat.formats import parse
from fairseat_api import InputError, ReadOptions
from tests.shared import CASES

FILES = CASES / "files"
NAMES = ("Ann", "Zoë", "Lee, Bo", "Cy")
CAT = (FILES / "clean.cat").read_text(encoding="utf-8")
PB = (FILES / "empty-vote.pb").read_text(encoding="utf-8")
TOI = """\
# DATA TYPE: toi
# NUMBER ALTERNATIVES: 4
# NUMBER VOTERS: 6
# ALTERNATIVE NAME 1: Ann
# ALTERNATIVE NAME 2: Zoë
# ALTERNATIVE NAME 3: Lee, Bo
# ALTERNATIVE NAME 4: Cy
3: 2,{1,4},3
2: {3,4},1
1: 1,{2,3,4}
"""
TEXTS = {"cat": CAT, "toi": TOI, "pb": PB}


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def read(content, name, **options):
    content = content.encode() if isinstance(content, str) else content
    return parse(content, name, ReadOptions(**options))


def refusal(content, name, **options):
    with pytest.raises(InputError) as caught:
        read(content, name, **options)
    return str(caught.value)
