"""The characters that users' text may never put into any output."""

import re

UNSAFE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""Those that XML forbids, that a terminal would obey, or that would reorder the figures printed after them."""


def one_line(text: str) -> str:
    return UNSAFE.sub("\ufffd", " ".join(text.split()))
