"""From the states of a Pygments `RegexLexer` to rules for the runner."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from inspect import getclosurevars
from typing import Any

from pygments.token import Error, Whitespace
from regexes import Missing, Pattern, patterns

# Where a token starts, its type, and its text.
Token = tuple[int, Any, bytes]


@dataclass
class Rule(Pattern):
    state: str = ""
    # The states to push, with `None` for a pop.
    changes: list[str | None] = field(default_factory=list)
    # Whether it empties the stack.
    resets: bool = False
    # The type of each group's token. Group 0 is the whole match.
    types: dict[int, Any] = field(default_factory=dict)

    def tokens(self, text: bytes, start: int, end: int, captures: Any) -> Iterator[Token]:
        spans = {int(name[1:]): span for name, span in captures.items() if name != "tail"}
        spans[0] = (start, end)
        if tail := captures.get("tail"):
            parts = zip(self.tail_groups, [tail, (tail[1], end)], strict=True)
            spans.update({group: span for group, span in parts if group})
        for group, kind in self.types.items():
            first, last = spans.get(group, (0, 0))
            if first < last:
                yield first, kind, text[first:last]


def types_of(action: Any) -> dict[int, Any]:
    if action is None or isinstance(action, tuple):
        return {0: action} if action is not None else {}
    if action.__qualname__.startswith("using."):
        raise Missing("another lexer inside a token")
    if not action.__qualname__.startswith("bygroups."):
        raise Missing("a callback in Python")
    actions = enumerate(getclosurevars(action).nonlocals["args"], 1)
    return {group: kind for group, it in actions for kind in types_of(it).values()}


def changes_of(state: str, new: Any) -> list[str | None]:
    if isinstance(new, int):
        return [None] * -new
    changes: list[str | None] = []
    top: str | None = state
    for step in [new] if isinstance(new, str) else new or []:
        if step == "#push" and top is None:
            raise Missing("pushing whichever state a pop uncovers")
        top = {"#pop": None, "#push": top}.get(step, step)
        changes.append(top)
    return changes


def translate(lexer: Any) -> list[Rule]:
    """Only the states that can be reached, since the others are there to be included."""
    rules: list[Rule] = []
    states = ["root"]
    for state in states:
        for match, action, new in lexer._tokens[state]:
            types, changes = types_of(action), changes_of(state, new)
            states += [it for it in dict.fromkeys(changes) if it and it not in states]
            for pattern in patterns(match.__self__, set(types)):
                rules.append(Rule(**vars(pattern), state=state, changes=changes, types=types))
        # What Pygments does where no rule matches.
        rules.append(Rule(r"\n", state=state, resets=True, types={0: Whitespace}))
        rules.append(Rule(".", state=state, types={0: Error}))
    return rules
