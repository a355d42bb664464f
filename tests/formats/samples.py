"""One small election in each format, and ways to change and read it."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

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
OLD = "4\n1,Ann\n2,Zoë \n3,Lee, Bo\n4,Cy\n6,6,3\n3,2,{1,4},3\n2,{3,4},1\n1,1,{2,3,4}\n"
STAKED = """\
# RELATED FILES: a.dat
# NUMBER VOTERS: 4
# NUMBER CATEGORIES: 1
# ALTERNATIVE NAME 1: Ann
# ALTERNATIVE NAME 2: Bo
2: {1, 2}
1: 2
1: {}
"""
DAT = "# DATA TYPE: dat\n2: 7\n{2, 1}: 50, 9007199254740993\n{}: 3\n"
STAKES = (50, 2**53 + 1, 7, 3)
YAML = """\
description: three voters
profile: [[0, 1], [2], []]
voter_weights: [2, 0.5, 1]
num_cand: 4
committeesize: 2
"""
JSON = """\
{"format": "fairseat-profile", "version": 1, "profile": {
  "candidates": ["Ann", "Zoë", "Lee, Bo"],
  "ballots": [
    {"indices": [0, 1], "weight": "18446744073709551615"},
    {"names": ["Lee, Bo"], "weight": 2},
    {}
  ]
}}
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


def zipped(members, compression=ZIP_DEFLATED):
    with ZipFile(buffer := BytesIO(), "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


BLT = """4 2  # a comment
-2
(a) 2 1 2 3 0
1 3=4 - 0
1 0
0
"Ann" "Bo"
"Cy ""C"" Ng"
Di Park
"Board"
"""
ABIF = """# a comment
{"title": "Board"}
=A:[Ann Lee]
=C:"Cy #1"
2: A/1 = [Bo, Jr.]/1 > C/0  # another
1:[Ann Lee]/1
3:
"""
