"""Typeset formulas as HTML, so that they can be searched and read aloud, and cost no more than other text."""

import re
from collections.abc import Iterator, Mapping

from markupsafe import Markup, escape

_TOKEN = re.compile(r"\$[A-Za-z][A-Za-z0-9]*|[A-Za-z]+|[0-9]+(?:[.,][0-9]+)*|\s+|.", re.DOTALL)
_VARIABLE = re.compile("[A-Za-zα-ω]")
_SHAPES = {
    "^": "<sup>{}</sup>",
    "_": "<sub>{}</sub>",
    "sqrt": '√<span class="root">{}</span>',
    "frac": '<span class="fraction"><span class="over">{}</span><span class="under">{}</span></span>',
}


def _group(tokens: Iterator[str], values: Mapping[str, object], closed: bool) -> str:
    pieces: list[str] = []
    for token in tokens:
        if token == "}":
            if not closed:
                raise ValueError("a formula has a '}' with no '{'")
            return "".join(pieces)
        pieces.append(_piece(token, tokens, values))
    if closed:
        raise ValueError("a formula has a '{' with no '}'")
    return "".join(pieces)


def _piece(token: str, tokens: Iterator[str], values: Mapping[str, object]) -> str:
    if token == "{":
        return _group(tokens, values, closed=True)
    if shape := _SHAPES.get(token):
        return shape.format(*(_piece(next(tokens, "{"), tokens, values) for _ in range(shape.count("{}"))))
    if token[0] == "$" and token[1:]:
        if token[1:] not in values:
            raise ValueError(f"a formula uses {token}, which is given no value")
        return str(escape(values[token[1:]]))
    return f"<i>{token}</i>" if _VARIABLE.fullmatch(token) else str(escape("−" if token == "-" else token))


def math(source: str, /, **values: object) -> Markup:
    """A formula within a sentence. `values` are put in as text, and never read as notation."""
    return Markup(f'<span class="math">{_group(iter(_TOKEN.findall(source)), values, closed=False)}</span>')


def formula(*lines: str, **values: object) -> Markup:
    """A displayed formula of one or more lines."""
    rows = Markup().join(Markup("<div>{}</div>").format(math(line, **values)) for line in lines if line)
    return Markup('<div class="formula">{}</div>').format(rows)
