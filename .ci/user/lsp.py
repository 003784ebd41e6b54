"""Just enough of a client for the Language Server Protocol, on one open file."""

import json
import pathlib
import subprocess

CONTENT_MODIFIED = -32801


class Editor:
    def __init__(self, server: str, options: dict, file: pathlib.Path):
        self.process = subprocess.Popen([server], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": file.as_uri()}
        self.text = file.read_text()
        self.count = 0
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "workspace": {"workspaceEdit": {"documentChanges": True}},
        }
        root = pathlib.Path.cwd().as_uri()
        self.request("initialize", rootUri=root, capabilities=capabilities, initializationOptions=options)
        self.send("initialized")
        opened = {**self.document, "languageId": "rust", "version": 0, "text": self.text}
        self.send("textDocument/didOpen", textDocument=opened)
        while not self.receive().get("params", {}).get("quiescent"):
            pass

    def send(self, method: str, number: int | None = None, **params) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params}
        body = json.dumps(message if number is None else {**message, "id": number}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> dict:
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(length))

    def request(self, method: str, **params):
        self.count += 1
        self.send(method, self.count, **params)
        while "method" in (reply := self.receive()) or reply["id"] != self.count:
            pass
        if reply.get("error", {}).get("code") == CONTENT_MODIFIED:
            return self.request(method, **params)
        assert "error" not in reply, reply
        return reply["result"]

    def show(self, text: str) -> None:
        """Replaces the text in the editor, and not on disk."""
        self.text = text
        self.count += 1
        document = {**self.document, "version": self.count}
        self.send("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])

    def ask(self, feature: str, place: str, **params):
        """Uses `feature` at the `$` of `place`, which is otherwise a piece of the text."""
        before = self.text[: self.text.index(place.replace("$", "")) + place.index("$")].split("\n")
        position = {"line": len(before) - 1, "character": len(before[-1])}
        return self.request(f"textDocument/{feature}", textDocument=self.document, position=position, **params)

    def offset(self, position: dict) -> int:
        lines = self.text.splitlines(keepends=True)
        return sum(map(len, lines[: position["line"]])) + position["character"]
