"""Translates each Pygments lexer that has sample files, and compares the tokens of the two."""

import argparse
import json
import re
import subprocess
import time
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from statistics import median
from typing import Any

from pygments.lexer import RegexLexer
from pygments.lexers import get_lexer_by_name
from regexes import Missing
from translate import Token, translate

# So many agree today, and a change must lose none.
AGREEING = 276


@dataclass
class Seconds:
    lexing: float
    building: float


def their_tokens(tokens: Any, text: str) -> list[Token]:
    offsets = [0]
    for character in text:
        offsets.append(offsets[-1] + len(character.encode()))
    return [(offsets[start], kind, part.encode()) for start, kind, part in tokens if part]


def seconds(lexer: Any, texts: list[str]) -> float:
    start = time.perf_counter()
    for text in texts:
        for _ in lexer.get_tokens_unprocessed(text):
            pass
    return time.perf_counter() - start


def compare(lexer: Any, texts: list[str], runner: str) -> Seconds:
    rules = translate(lexer)
    job = json.dumps({"rules": [{**vars(rule), "types": None} for rule in rules], "texts": texts})
    answer = json.loads(subprocess.check_output([runner], input=job.encode()))
    # Pygments takes such a grammar, and never ends on some input.
    if re.search("token can be empty|empty matches go round", answer.get("refused", "")):
        raise Missing("an endless loop of empty matches")
    assert "refused" not in answer, answer["refused"]
    for text, matches in zip(texts, answer["matches"], strict=True):
        data = text.encode()
        ours = [it for rule, *place in matches["found"] for it in rules[rule].tokens(data, *place)]
        theirs = their_tokens(RegexLexer.get_tokens_unprocessed(lexer, text), text)
        assert not matches["error"], matches["error"]
        for one, other in zip_longest(ours, theirs):
            # Python's `\w` leaves out combining marks, and Unicode's has them.
            if one != other and other and any(map(unicodedata.combining, other[2].decode())):
                raise Missing("Python's own word boundary")
            assert one == other, f"{one} against {other}"
        if ours != their_tokens(lexer.get_tokens_unprocessed(text), text):
            raise Missing("Python code that changes the tokens afterwards")
    return Seconds(answer["lexing"], answer["building"])


def main(samples: Path, runner: str, names: list[str], timed: bool) -> None:
    agreeing: list[str] = []
    missing: dict[str, list[str]] = defaultdict(list)
    wrong: list[str] = []
    races: list[tuple[float, Seconds]] = []
    for name in names or sorted(it.name for it in samples.iterdir() if it.is_dir()):
        lexer = get_lexer_by_name(name)
        files = sorted(it for it in (samples / name).iterdir() if it.suffix != ".output")
        texts = [re.sub(r"\r\n?", "\n", it.read_text("utf-8-sig", "replace")) for it in files]
        if isinstance(lexer, RegexLexer):
            try:
                ours = compare(lexer, texts, runner)
                agreeing.append(name)
                if timed:
                    races.append((min(seconds(lexer, texts) for _ in range(3)), ours))
            except Missing as construct:
                missing[str(construct)].append(name)
            except AssertionError as difference:
                wrong.append(f"{name}: {str(difference)[:300]}")
    print(f"{len(agreeing)} lexers agree: {' '.join(agreeing)}")
    for reason, lexers in sorted(missing.items(), key=lambda it: -len(it[1])):
        print(f"{len(lexers)} need {reason}: {' '.join(lexers)}")
    if races:
        print(
            f"Medians: {median(theirs / it.lexing for theirs, it in races):.0f} times as fast,"
            f" after {median(it.building for _, it in races) * 1e3:.0f} ms of building"
        )
    assert not wrong, "\n".join(wrong)
    assert names or len(agreeing) >= AGREEING, f"{AGREEING} lexers used to agree"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder of samples")
    parser.add_argument("runner", help="the program that runner.rs builds")
    parser.add_argument("names", nargs="*", help="the lexers to try, or else all")
    parser.add_argument("--timed", action="store_true", help="also compare their speed")
    main(**vars(parser.parse_args()))
