"""The small changes that can be made to one expression."""

import ast
from collections.abc import Iterator
from copy import copy
from typing import Any, Literal, TypeAlias, TypeVar

Kind: TypeAlias = Literal["comparison", "constant", "sign", "side", "condition", "statement"]
Node = TypeVar("Node", bound=ast.AST)

# Each ordering has its boundary moved and is turned round; any other comparison is negated.
_COMPARISONS: dict[type[ast.cmpop], tuple[type[ast.cmpop], ...]] = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
ARITHMETIC: dict[type[ast.operator], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.FloorDiv,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
}
_PAIRS: dict[Kind, tuple[tuple[str, str], ...]] = {
    "comparison": (("beyond", "reaches"), ("min", "max"), ("any", "all")),
    "side": (
        ("BUY", "SELL"),
        ("bid", "offer"),
        ("bids", "offers"),
        ("buys", "sells"),
        ("bought", "sold"),
        ("demand", "supply"),
        ("DEBIT", "CREDIT"),
        ("low", "high"),
        ("lowest", "highest"),
        ("below", "above"),
        ("round_down", "round_up"),
        ("tick_below", "tick_above"),
        ("best", "national"),
        ("sbbo", "snbbo"),
    ),
}
_OPPOSITES = {
    name: (kind, other)
    for kind, pairs in _PAIRS.items()
    for pair in pairs
    for name, other in (pair, pair[::-1])
}
_UNWRAPPED: dict[str, Kind] = {"abs": "sign", "reversed": "side", "sorted": "side"}
_SIGNS = ("sign", "flip")


def changed(node: Node, **fields: Any) -> Node:
    other = copy(node)
    vars(other).update(fields)
    return other


def name_of(node: ast.AST) -> str:
    return str(getattr(node, "id", None) or getattr(node, "attr", ""))


def variants(node: ast.expr, names: frozenset[str]) -> Iterator[tuple[Kind, ast.expr]]:
    """What may stand in the place of `node`, where `names` are the variables in scope."""
    match node:
        case ast.Compare():
            yield from _comparisons(node)
        case ast.Constant(value=bool(truth)):
            yield "constant", ast.Constant(not truth)
        case ast.Constant(value=int(number)):
            yield "constant", ast.Constant(number + 1)
            yield "constant", ast.Constant(number - 1)
        case ast.BinOp(left, operator, right) if type(operator) in ARITHMETIC:
            yield from _arithmetic(node, left, right)
        case ast.UnaryOp(ast.USub(), operand):
            yield "sign", operand
        case ast.UnaryOp(ast.Not(), operand):
            yield "condition", operand
        case ast.Call(ast.Name(function), [argument]) if function in _UNWRAPPED:
            is_lazy = isinstance(argument, ast.GeneratorExp) or function == "sorted"
            plain = ast.Call(ast.Name("list"), [argument], []) if is_lazy else argument
            yield _UNWRAPPED[function], plain
        case ast.Attribute(ladder, "contra", ast.Load()):
            yield "side", ladder
        case ast.Attribute(_, name, _) if name in _OPPOSITES:
            kind, other = _OPPOSITES[name]
            yield kind, changed(node, attr=other)
        case ast.Name(name, ast.Load()) if name in _OPPOSITES:
            kind, other = _OPPOSITES[name]
            if other in names:
                yield kind, changed(node, id=other)


def _comparisons(node: ast.Compare) -> Iterator[tuple[Kind, ast.expr]]:
    for index, operator in enumerate(node.ops):
        for other in _COMPARISONS[type(operator)]:
            ops = [*node.ops[:index], other(), *node.ops[index + 1 :]]
            yield "comparison", changed(node, ops=ops)


def _arithmetic(node: ast.BinOp, *operands: ast.expr) -> Iterator[tuple[Kind, ast.expr]]:
    left, right = operands
    if isinstance(node.op, ast.Mult) and (name_of(left) in _SIGNS or name_of(right) in _SIGNS):
        yield "sign", right if name_of(left) in _SIGNS else left
        yield "sign", ast.UnaryOp(ast.USub(), node)
    else:
        yield "sign", changed(node, op=ARITHMETIC[type(node.op)]())
