"""Changes an input by whole words and lines, which keeps more of its structure than bytes do."""

import re

WORDS = [
    *(b"", b"0", b"-1", b"1.0", b"1e999", b"1/0", b"nan", b"18446744073709551616", b"9" * 5000),
    *(bytes([mark]) for mark in b"\"',;:{}[]<>&*#|\t\n\r\0\xff"),
    *("\u00b2".encode(), "\u0085".encode(), "\u0130".encode(), b"\xef\xbb\xbf", b"\\ud800"),
    *(b"Total", b"Name", b"count", b"maybe", b"yes", b"N/A", b"sep=;", b"XFD1048576"),
]
_WORD = re.compile(rb"\w+|.", re.DOTALL)


def mutated(data, random):
    head, body = data[:1], data[1:]
    pieces = (_WORD.findall(body) if random.random() < 0.7 else body.splitlines(True)) or [b""]
    for _ in range(random.randint(1, 3)):
        at, other = random.randrange(len(pieces)), random.choice(pieces)
        pieces[at] = random.choice(
            [
                b"",
                other,
                pieces[at] + other,
                pieces[at][:100] * random.choice([2, 300]),
                random.choice(WORDS),
                pieces[at] + random.choice(WORDS),
                random.randbytes(len(pieces[at][:4])),
            ]
        )
    return head + b"".join(pieces)
