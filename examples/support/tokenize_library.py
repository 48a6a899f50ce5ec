"""Prints a line of JSON for each file of the standard library: its path, text and tokens."""

import ast
import io
import json
import sysconfig
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

WITH_TEXT = {"NAME": "Name", "NUMBER": "Number", "STRING": "String", "OP": "Operator"}
WITHOUT_TEXT = {"NEWLINE": "Newline", "INDENT": "Indent", "DEDENT": "Dedent"}


def tokens(text: str) -> Iterator[tuple[str, str]]:
    """Gives up on what the example documents that it cuts differently."""
    line_has_code = False
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        name = tokenize.tok_name[token.type]
        if name in WITH_TEXT:
            line_has_code = True
            yield WITH_TEXT[name], token.string
        elif name == "ERRORTOKEN" or name.endswith("STRING_START"):
            raise SyntaxError(name)
        elif name in WITHOUT_TEXT and (name != "NEWLINE" or line_has_code):
            line_has_code = False
            yield WITHOUT_TEXT[name], ""


def main() -> None:
    warnings.simplefilter("ignore")
    for path in sorted(Path(sysconfig.get_path("stdlib")).rglob("*.py")):
        if "site-packages" in path.parts:
            continue
        try:
            text = path.read_bytes().decode("utf-8-sig")
            ast.parse(text)  # Some test data is not Python, on purpose.
            print(json.dumps([str(path), text, list(tokens(text))]))
        except (SyntaxError, UnicodeDecodeError):
            continue


if __name__ == "__main__":
    main()
