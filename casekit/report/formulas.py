"""Typeset formulas as HTML, so that they can be searched and read aloud, and cost no more than other text."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from markupsafe import Markup, escape

_TOKEN = re.compile(r"\$[A-Za-z][A-Za-z0-9]*|[A-Za-z]+|[0-9]+(?:[.,][0-9]+)*|\s+|.", re.DOTALL)
_VARIABLE = re.compile("[A-Za-zα-ω]")
_SHAPES = {
    "^": "<sup>{}</sup>",
    "_": "<sub>{}</sub>",
    "sqrt": '√<span class="root">{}</span>',
    "frac": '<span class="fraction"><span class="over">{}</span><span class="under">{}</span></span>',
}


def _group(tokens: Iterator[str], closed: bool) -> str:
    pieces: list[str] = []
    for token in tokens:
        if token == "}":
            if not closed:
                raise ValueError("a formula has a '}' with no '{'")
            return "".join(pieces)
        pieces.append(_piece(token, tokens))
    if closed:
        raise ValueError("a formula has a '{' with no '}'")
    return "".join(pieces)


def _piece(token: str, tokens: Iterator[str]) -> str:
    if token == "{":
        return _group(tokens, closed=True)
    if shape := _SHAPES.get(token):
        return shape.format(*(_piece(next(tokens, "{"), tokens) for _ in range(shape.count("{}"))))
    if token[0] == "$" and token[1:]:
        return f"{{{token[1:]}}}"
    return f"<i>{token}</i>" if _VARIABLE.fullmatch(token) else str(escape("−" if token == "-" else token))


@lru_cache(maxsize=256)
def _typeset(source: str) -> str:
    """HTML, with a format field for each value."""
    return f'<span class="math">{_group(iter(_TOKEN.findall(source)), closed=False)}</span>'


def _filled(form: str, values: Mapping[str, object]) -> Markup:
    try:
        return Markup(form.format_map({name: escape(value) for name, value in values.items()}))
    except KeyError as error:
        raise ValueError(f"a formula uses ${error.args[0]}, which is given no value") from None


def math(source: str, /, **values: object) -> Markup:
    """A formula within a sentence. `values` are put in as text, and never read as notation."""
    return _filled(_typeset(source), values)


def formula(*lines: str, **values: object) -> Markup:
    """A displayed formula of one or more lines."""
    return _filled("".join(f'<div class="formula">{_typeset(line)}</div>' for line in lines if line), values)
