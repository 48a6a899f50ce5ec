"""Translates each Pygments lexer that has sample files, and compares the tokens of the two."""

import argparse
import json
import re
import subprocess
import time
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

from pygments.lexer import RegexLexer
from pygments.lexers import get_lexer_by_name
from regexes import Missing
from translate import Translation

# So many agree today, and a change must lose none.
AGREEING = 347


# Where a token starts, its type, and its text.
Token = tuple[int, Any, bytes]


@dataclass
class Seconds:
    building: float
    # For all the samples: the first time, and the best of three more.
    first: float
    again: float


@dataclass
class Agreement:
    name: str
    translation: Translation
    texts: list[str]
    ours: Seconds
    is_lazy: bool
    # Whether Python code then gives some tokens another type, as for `size_t` in C.
    is_renamed: bool


def their_tokens(tokens: Any, text: str) -> list[Token]:
    offsets = [0]
    for character in text:
        offsets.append(offsets[-1] + len(character.encode()))
    return [(offsets[start], kind, part.encode()) for start, kind, part in tokens if part]


def tokens_of_regexes(lexers: list[Any], text: str) -> list[Token]:
    """What the first lexer gives without the Python code that any of them has around its rules."""
    with ExitStack() as patches:
        for kind in set(map(type, lexers)):
            plain = RegexLexer.get_tokens_unprocessed
            patches.enter_context(patch.object(kind, "get_tokens_unprocessed", plain))
        return their_tokens(lexers[0].get_tokens_unprocessed(text), text)


def compare(name: str, lexer: Any, texts: list[str], runner: str) -> Agreement:
    translation, is_renamed = Translation(lexer), False
    grammars = [[rule.for_runner() for rule in rules] for rules in translation.grammars]
    job = json.dumps({"grammars": grammars, "texts": texts})
    answer = json.loads(subprocess.check_output([runner], input=job.encode()))
    # Pygments takes such a grammar, and never ends on some input.
    if re.search("token can be empty|empty matches go round", answer.get("refused", "")):
        raise Missing("an endless loop of empty matches")
    assert "refused" not in answer, answer["refused"]
    for text, matches in zip(texts, answer["matches"], strict=True):
        data = text.encode()
        ours = [
            (start, translation.grammars[grammar][rule].actions[group], data[start:end])
            for grammar, rule, group, start, end in matches["found"]
        ]
        assert not matches["error"], matches["error"]
        for one, other in zip_longest(ours, tokens_of_regexes(translation.lexers, text)):
            # Python's `\w` leaves out combining marks, and Unicode's has them.
            if one != other and other and any(map(unicodedata.combining, other[2].decode())):
                raise Missing("Python's own word boundary")
            assert one == other, f"{one} against {other}"
        final = their_tokens(lexer.get_tokens_unprocessed(text), text)
        if [token[::2] for token in ours] != [token[::2] for token in final]:
            raise Missing("Python code that cuts the tokens again")
        is_renamed |= ours != final
    seconds = Seconds(**answer["seconds"])
    return Agreement(name, translation, texts, seconds, answer["is_lazy"], is_renamed)


def their_seconds(agreement: Agreement) -> Seconds:
    """To build is to compile the regexes of the states that we have too."""
    lexers, states = agreement.translation.lexers, agreement.translation.states
    regexes = {it[0].__self__ for lexer, state in states for it in lexers[lexer]._tokens[state]}
    re.purge()
    times = [time.perf_counter()]
    for regex in regexes:
        re.compile(regex.pattern, regex.flags)
    for _ in range(4):
        times.append(time.perf_counter())
        for text in agreement.texts:
            for _token in lexers[0].get_tokens_unprocessed(text):
                pass
    building, first, *again = (
        end - start for start, end in pairwise([*times, time.perf_counter()])
    )
    return Seconds(building, first, min(again))


def print_times(agreeing: list[Agreement]) -> None:
    races = [(it.name, it.ours, their_seconds(it)) for it in agreeing]
    rows: dict[str, Callable[[Seconds], float]] = {
        "Building": lambda it: it.building,
        "Building, and lexing the samples once": lambda it: it.building + it.first,
        "Lexing them again": lambda it: it.again,
    }
    print("| | Median, ms | × Pygments | Slowest, ms | Least × Pygments |\n|---|--:|--:|--:|--:|")
    for title, part in rows.items():
        times = [(part(ours) * 1e3, name) for name, ours, _ in races]
        ratios = [(part(theirs) / part(ours), name) for name, ours, theirs in races]
        medians = [median(it[0] for it in column) for column in (times, ratios)]
        row = "| {} | {:.2f} | {:.1f} | {:.0f} ({}) | {:.2f} ({}) |"
        print(row.format(title, *medians, *max(times), *min(ratios)))


def main(samples: Path, runner: str, names: list[str], timed: bool) -> None:
    agreeing: list[Agreement] = []
    missing: dict[str, list[str]] = defaultdict(list)
    wrong: list[str] = []
    for name in names or sorted(it.name for it in samples.iterdir() if it.is_dir()):
        lexer = get_lexer_by_name(name)
        files = sorted(it for it in (samples / name).iterdir() if it.suffix != ".output")
        texts = [re.sub(r"\r\n?", "\n", it.read_text("utf-8-sig", "replace")) for it in files]
        if isinstance(lexer, RegexLexer):
            try:
                agreeing.append(compare(name, lexer, texts, runner))
            except Missing as construct:
                missing[str(construct)].append(name)
            except AssertionError as difference:
                wrong.append(f"{name}: {str(difference)[:300]}")
    groups = {
        "lexers agree": [it.name for it in agreeing],
        "of them are lazy": [it.name for it in agreeing if it.is_lazy],
        "of them rename some types in Python": [it.name for it in agreeing if it.is_renamed],
        **{f"need {why}": it for why, it in sorted(missing.items(), key=lambda it: -len(it[1]))},
    }
    for title, lexers in groups.items():
        print(f"{len(lexers)} {title}: {' '.join(lexers)}")
    if timed:
        print_times(agreeing)
    assert not wrong, "\n".join(wrong)
    assert names or len(agreeing) >= AGREEING, f"{AGREEING} lexers used to agree"
    assert names or {"c", "cpp"} <= set(groups["lexers agree"]), "C and C++ used to agree"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder of samples")
    parser.add_argument("runner", help="the program that runner.rs builds")
    parser.add_argument("names", nargs="*", help="the lexers to try, or else all")
    parser.add_argument("--timed", action="store_true", help="also compare their speed")
    main(**vars(parser.parse_args()))
