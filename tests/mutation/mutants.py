"""Small wrong versions of a module: each changes one operator, comparison or choice inside a function."""

import ast
import copy
from typing import NamedTuple

_OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
_PAIRS = (("min", "max"), ("any", "all"), ("minimum", "maximum"), ("argmin", "argmax"), ("floor", "ceil"))
_OPPOSITES = {one: other for pair in _PAIRS for one, other in (pair, pair[::-1])}


class Mutant(NamedTuple):
    name: str
    """It has no line number, so that it survives edits elsewhere."""
    path: str
    lines: range
    source: str


def _changed(node):
    changed = copy.copy(node)
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in _OPERATORS:
            changed.op = _OPERATORS[type(op)]()
        case ast.Compare(ops=[op, *rest]):
            changed.ops = [_OPERATORS[type(op)](), *rest]
        case ast.UnaryOp(op=ast.Not()):
            return node.operand
        case ast.Call(func=ast.Name(id=name)) if name in _OPPOSITES:
            changed.func = ast.Name(_OPPOSITES[name], ast.Load())
        case ast.Call(func=ast.Attribute(value=owner, attr=name)) if name in _OPPOSITES:
            changed.func = ast.Attribute(owner, _OPPOSITES[name], ast.Load())
        case _:
            return None
    return changed


def _functions(tree):
    for node in tree.body:
        members = node.body if isinstance(node, ast.ClassDef) else [node]
        for member in members:
            if isinstance(member, ast.FunctionDef):
                yield f"{node.name}.{member.name}" if member is not node else node.name, member


def mutants_of(project, path):
    source = (project / path).read_bytes()
    starts = [0]
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    for name, function in _functions(ast.parse(source)):
        for node in ast.walk(function):
            if (changed := _changed(node)) is not None:
                new = ast.unparse(changed) if isinstance(node, ast.stmt) else f"({ast.unparse(changed)})"
                start, end = (
                    starts[node.lineno - 1] + node.col_offset,
                    starts[node.end_lineno - 1] + node.end_col_offset,
                )
                mutated = (source[:start] + new.encode() + source[end:]).decode()
                label = f"{path.removeprefix('casekit/')} {name}: {ast.unparse(changed)[:70].strip()}"
                yield Mutant(label, path, range(node.lineno, node.end_lineno + 1), mutated)
