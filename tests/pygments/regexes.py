"""From Python's regexes, as its own parser reads them, to the parts of a lexgen rule."""

import importlib
import re
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

parser: Any = importlib.import_module("re._parser")
# An operation's name, its argument, and the flags that hold for it.
Node = tuple[str, Any, int]
CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}
SURROGATES = range(0xD800, 0xE000)


class Missing(Exception):
    """Names a construct that lexgen does not have."""


@dataclass
class Pattern:
    regex: str = ""
    # Each piece with whether it names a capture.
    closer: list[tuple[bool, str]] = field(default_factory=list)
    # The group that is the text before the closer.
    body_group: int | None = None
    # Each group in the closer, with the indexes of its first piece and after its last.
    closer_groups: list[tuple[int, int, int]] = field(default_factory=list)


def nodes(parsed: Any, flags: int) -> list[Node]:
    """A sequence, with the groups that capture nothing opened."""
    found: list[Node] = []
    for operation, value in parsed:
        if operation.name == "SUBPATTERN" and value[0] is None:
            found += nodes(value[3], (flags | value[1]) & ~value[2])
        else:
            found.append((operation.name, value, flags))
    return found


def character(point: int) -> str:
    is_plain = chr(point).isalnum() or point > 0x7F
    return chr(point) if is_plain else rf"\x{point:02x}"


def span(first: int, last: int) -> str:
    first = SURROGATES.stop if first in SURROGATES else first
    last = SURROGATES.start - 1 if last in SURROGATES else last
    if first == last:
        return character(first)
    return f"{character(first)}-{character(last)}" if first < last else r"[^\s\S]"


def member(operation: str, value: Any, flags: int) -> str:
    if operation == "CATEGORY":
        text = CATEGORIES[value.name.split("_")[-1]]
        text = rf"[{text}&&\x00-\x7f]" if flags & re.ASCII else text
        return f"[^{text}]" if "NOT" in value.name else text
    if operation == "NEGATE":
        return "^"
    return span(*value) if operation == "RANGE" else span(value, value)


def assertion(name: str, flags: int) -> str:
    if name.endswith("BOUNDARY"):
        sign = r"\B" if "NON" in name else r"\b"
        return f"(?-u:{sign})" if flags & re.ASCII else sign
    if name.endswith("STRING") or not flags & re.MULTILINE:
        return r"\A" if "BEGINNING" in name else r"\z"
    return "(?m:^)" if "BEGINNING" in name else "(?m:$)"


def written(sequence: list[Node], kept: set[int]) -> str:
    """In the syntax of the `regex` crate. Only the groups in `kept` capture."""
    parts = []
    for operation, value, flags in sequence:
        case = "(?i:{})" if flags & re.IGNORECASE else "{}"
        match operation:
            case "LITERAL":
                part = case.format(span(value, value))
            case "NOT_LITERAL":
                part = case.format(f"[^{span(value, value)}]")
            case "IN":
                members = "".join(member(kind.name, it, flags) for kind, it in value)
                part = case.format(f"[{members}]")
            case "ANY":
                part = "(?s:.)" if flags & re.DOTALL else "."
            case "AT":
                part = assertion(value.name, flags)
            case "BRANCH":
                part = f"(?:{'|'.join(written(nodes(it, flags), kept) for it in value[1])})"
            case "SUBPATTERN":
                opener = f"(?<g{value[0]}>" if value[0] in kept else "(?:"
                part = f"{opener}{written(nodes(value[3], flags), kept)})"
            case "MAX_REPEAT" | "MIN_REPEAT":
                most = "" if value[1] == parser.MAXREPEAT else value[1]
                lazy = "?" if operation == "MIN_REPEAT" else ""
                part = f"(?:{written(nodes(value[2], flags), kept)}){{{value[0]},{most}}}{lazy}"
            case "ASSERT" | "ASSERT_NOT":
                sign = ("" if value[0] > 0 else "<") + ("=" if operation == "ASSERT" else "!")
                part = f"(?{sign}{written(nodes(value[1], flags), set())})"
            case "GROUPREF":
                raise Missing("a back-reference that is not a closer after any text")
            case "FAILURE":
                part = r"[^\s\S]"
            case _:
                raise Missing("a conditional, atomic or possessive group")
        parts.append(part)
    return "".join(parts)


def opened(sequence: list[Node]) -> tuple[int | None, list[Node]]:
    """If the sequence is one group, its number and its inside."""
    if len(sequence) == 1 and sequence[0][0] == "SUBPATTERN":
        _, value, flags = sequence[0]
        return value[0], nodes(value[3], flags)
    return None, sequence


def take_tail(sequence: list[Node], pattern: Pattern) -> set[int]:
    """Removes any text up to a closer with a back-reference. Gives the groups that it refers to."""
    for index in range(len(sequence) - 1):
        body_group, body = opened(sequence[index : index + 1])
        parts = [opened([node]) for node in sequence[index + 1 :]]
        closer = [node for _, inside in parts for node in inside]
        is_lazy = len(body) == 1 and body[0][0] == "MIN_REPEAT" and body[0][1][0] == 0
        is_any = is_lazy and written(nodes(body[0][1][2], body[0][2]), set()) in ANY_CHARACTER
        groups = {value for operation, value, _ in closer if operation == "GROUPREF"}
        if is_any and groups and all(it[0] in ("LITERAL", "GROUPREF") for it in closer):
            for operation, value, _ in closer:
                is_capture = operation == "GROUPREF"
                pattern.closer.append((is_capture, f"g{value}" if is_capture else chr(value)))
            ends = pairwise(accumulate((len(inside) for _, inside in parts), initial=0))
            pattern.closer_groups = [
                (it[0], *at) for it, at in zip(parts, ends, strict=True) if it[0]
            ]
            pattern.body_group = body_group
            del sequence[index:]
            return groups
    return set()


def spellings(*regexes: str) -> set[str]:
    return {written(nodes(parser.parse(regex), 0), set()) for regex in regexes}


ANY_CHARACTER = spellings("(?s:.)", r"[\s\S]", r"[\w\W]", r"(.|\n)", r"(?:.|\n)", r"(?:\n|.)")


def from_sequence(sequence: list[Node], kept: set[int]) -> Pattern:
    pattern = Pattern()
    kept = kept | take_tail(sequence, pattern)
    pattern.regex = written(sequence, kept)
    return pattern


def patterns(regex: re.Pattern[str], kept: set[int]) -> list[Pattern]:
    """More than one if its branches have closers, each its own."""
    try:
        return [from_sequence(nodes(parser.parse(regex.pattern, regex.flags), regex.flags), kept)]
    except Missing:
        group, whole = opened(nodes(parser.parse(regex.pattern, regex.flags), regex.flags))
        if len(whole) != 1 or whole[0][0] != "BRANCH" or group in kept:
            raise
        return [from_sequence(nodes(branch, whole[0][2]), kept) for branch in whole[0][1][1]]
