"""From the states of a Pygments `RegexLexer` to rules for the runner."""

from dataclasses import dataclass, field
from inspect import getclosurevars
from typing import Any

from pygments.lexer import ExtendedRegexLexer, RegexLexer
from pygments.token import Error, Whitespace
from regexes import Missing, Pattern, patterns


@dataclass
class Start:
    """A lexer to which some text is handed, and its first states."""

    grammar: int
    stack: list[str]


@dataclass
class Rule(Pattern):
    state: str = ""
    # The states to push, with `None` for a pop.
    changes: list[str | None] = field(default_factory=list)
    # Whether it empties the stack.
    resets: bool = False
    # For each group the type of its token, or a `Start`. Group 0 is the whole match.
    actions: dict[int, Any] = field(default_factory=dict)

    def for_runner(self) -> dict[str, Any]:
        groups = [
            {"number": it, "name": f"g{it}", "inner": vars(how) if isinstance(how, Start) else None}
            for it, how in self.actions.items()
        ]
        return {**vars(self), "actions": None, "groups": groups}


class Translation:
    """The rules of a lexer, and of all to which it hands text. It only has the states that can be
    reached, since the others are there to be included."""

    def __init__(self, lexer: Any) -> None:
        self.lexers: list[Any] = []
        self.grammars: list[list[Rule]] = []
        self.states: list[tuple[int, str]] = []
        self.start(lexer, ["root"])
        for grammar, state in self.states:
            self.add_state(grammar, state)

    def start(self, lexer: Any, stack: list[str]) -> Start:
        kinds = [(type(it), it.options) for it in [*self.lexers, lexer]]
        grammar = kinds.index(kinds[-1])
        if grammar == len(self.lexers):
            self.lexers.append(lexer)
            self.grammars.append([])
        self.reach(grammar, ["root", *stack])
        return Start(grammar, stack)

    def reach(self, grammar: int, states: list[str | None]) -> None:
        for state in states:
            if state and (grammar, state) not in self.states:
                self.states.append((grammar, state))

    def actions_of(self, lexer: Any, action: Any) -> dict[int, Any]:
        if action is None or isinstance(action, tuple):
            return {0: action} if action is not None else {}
        if action.__qualname__.startswith("using."):
            given = getclosurevars(action).nonlocals
            inner = given.get("_other", type(lexer))(**{**given["kwargs"], **lexer.options})
            if not isinstance(inner, RegexLexer) or isinstance(inner, ExtendedRegexLexer):
                raise Missing("a callback in Python")
            return {0: self.start(inner, list(given["gt_kwargs"].get("stack", ["root"])))}
        if not action.__qualname__.startswith("bygroups."):
            raise Missing("a callback in Python")
        parts = enumerate(getclosurevars(action).nonlocals["args"], 1)
        return {group: how for group, it in parts for how in self.actions_of(lexer, it).values()}

    def add_state(self, grammar: int, state: str) -> None:
        lexer, rules = self.lexers[grammar], self.grammars[grammar]
        for match, action, new in lexer._tokens[state]:
            actions, changes = self.actions_of(lexer, action), changes_of(state, new)
            self.reach(grammar, changes)
            for pattern in patterns(match.__self__, set(actions)):
                rules.append(Rule(**vars(pattern), state=state, changes=changes, actions=actions))
        # What Pygments does where no rule matches.
        rules.append(Rule(r"\n", state=state, resets=True, actions={0: Whitespace}))
        rules.append(Rule(".", state=state, actions={0: Error}))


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
