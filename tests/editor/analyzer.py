"""A small LSP client for rust-analyzer, with one open file."""

import json
import subprocess
import threading
from pathlib import Path
from typing import Any

CURSOR = "‸"
# The answer is out of date, and the client is to ask again.
CONTENT_MODIFIED = -32801
PATIENCE_IN_SECONDS = 900


class Refused(Exception):
    """The server has answered with an error."""


class Analyzer:
    def __init__(self, project: Path) -> None:
        self.process = subprocess.Popen(
            ["rust-analyzer"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=project
        )
        self.watchdog = threading.Timer(PATIENCE_IN_SECONDS, self.process.kill)
        self.watchdog.start()
        self.file = {"uri": (project / "src/lib.rs").as_uri()}
        self.count = 0
        self.lines: list[str] = []
        options = {"checkOnSave": False, "cachePriming": {"enable": False}}
        capabilities = {"experimental": {"serverStatusNotification": True}}
        self.ask(
            "initialize",
            rootUri=project.as_uri(),
            capabilities=capabilities,
            initializationOptions=options,
        )
        self.tell("initialized")
        while not (status := self.receive().get("params", {})).get("quiescent"):
            pass
        assert status["health"] == "ok", status
        opened = {**self.file, "languageId": "rust", "version": 0, "text": ""}
        self.tell("textDocument/didOpen", textDocument=opened)

    def close(self) -> None:
        self.watchdog.cancel()
        self.process.kill()

    def send(self, message: dict[str, Any]) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Any:
        assert self.process.stdout
        header = self.process.stdout.readline()
        assert header, "rust-analyzer has ended"
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(int(header.split(b":")[1])))

    def tell(self, method: str, **params: Any) -> None:
        self.send({"method": method, "params": params})

    def ask(self, method: str, **params: Any) -> Any:
        self.count += 1
        self.send({"id": self.count, "method": method, "params": params})
        while "method" in (answer := self.receive()):
            pass
        if "error" not in answer:
            return answer["result"]
        if answer["error"]["code"] == CONTENT_MODIFIED:
            return self.ask(method, **params)
        raise Refused(answer["error"]["message"])

    def ask_at_cursor(self, method: str, text: str, **params: Any) -> Any:
        """Makes `text`, which is ASCII but for its cursor, the file's text."""
        before = text[: text.index(CURSOR)].split("\n")
        text = text.replace(CURSOR, "")
        self.lines = text.split("\n")
        changed = {**self.file, "version": self.count}
        self.tell("textDocument/didChange", textDocument=changed, contentChanges=[{"text": text}])
        position = {"line": len(before) - 1, "character": len(before[-1])}
        return self.ask(
            f"textDocument/{method}", textDocument=self.file, position=position, **params
        )

    def with_edits(self, edits: list[Any]) -> str:
        """The file's text after `edits`."""
        text = "\n".join(self.lines)

        def offset(position: Any) -> int:
            start = sum(len(line) + 1 for line in self.lines[: position["line"]])
            return start + int(position["character"])

        for edit in sorted(edits, key=lambda edit: -offset(edit["range"]["start"])):
            start, end = offset(edit["range"]["start"]), offset(edit["range"]["end"])
            text = text[:start] + edit["newText"] + text[end:]
        return text
