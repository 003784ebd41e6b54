"""Checks what rust-analyzer offers in `edited.rs`, as it is and with each kind of mistake."""

import pathlib
import re
import sys

from lsp import Editor

server, sources, macro_server = sys.argv[1:]
options = {
    "cargo": {"sysrootSrc": sources},
    "procMacro": {"server": macro_server},
    "checkOnSave": False,
    "cachePriming": {"enable": False},
}
editor = Editor(server, options, pathlib.Path("src/lib.rs").resolve())
original = editor.text
results = []


def check(what: str, found, expected) -> None:
    results.append(found == expected)
    print(f"ok: {what}" if results[-1] else f"FAILED: {what}: {found!r}, expected {expected!r}")


def hover_has(place: str, text: str) -> bool:
    return text in str(editor.ask("hover", place))


def completes(place: str, label: str) -> bool:
    return any(item["label"] == label for item in (editor.ask("completion", place) or {}).get("items", []))


def starts(locations: list | None) -> list[int]:
    return sorted({editor.offset(it["range"]["start"]) for it in locations or []})


def occurrences(name: str) -> list[int]:
    return [found.start() for found in re.finditer(rf"\b{name}\b", editor.text)]


MISTAKES = {
    "a valid grammar": ("", ""),
    "a half-typed action": ("weight: number }", "weight: number. }"),
    "an unknown symbol": ("number:Int", "number:Int nothing"),
    "a conflict": ("left Plus;", ""),
    "a wrong alternative": ('"-" "-" Int', '"-" | Int'),
    "a wrong declaration": ("left Plus;", "left Plus; lefft;"),
}
for case, (old, new) in MISTAKES.items():
    text = original.replace(old, new)
    editor.show(text)
    check(f"hover on a binding, with {case}", hover_has("=> no$de.weight", "Node"), True)
    check(f"definition of a rule, with {case}", starts(editor.ask("definition", "node:le$af")), occurrences("leaf")[-1:])
    for whole, typed in [("node.weight,", "node.$,"), ("node.weight,", "node.$\n"), ("-other.weight", "-other.we$")]:
        editor.show(text.replace(whole, typed.replace("$", "")))
        check(f"completion of {typed!r}, with {case}", completes(typed, "weight"), True)

editor.show(original)
check("hover on a rule", hover_has("node:le$af", "One number") and hover_has("node:le$af", "-> Node"), True)
check("hover on an entry point", hover_has("first:to$tal", "i64"), True)
check("hover on a variant", hover_has("number:In$t", "Int(i64)"), True)
check("hover on the value of a mapped token", hover_has("wo$rd.len", "String"), True)
check("completion of an accessor", completes("view.fr$ont", "front"), True)
check("completion of a kind", completes("Kind::Cou$ple", "Couple"), True)
check("hover on a view", hover_has("view: cst::Cou$ple", "Two things"), True)
reported = editor.request("textDocument/diagnostic", textDocument=editor.document)["items"]
check("no false error or warning", [it["message"] for it in reported if it["severity"] <= 2], [])
NAMES = {
    "leaf": ("le$af -> Node", "node:le$af"),
    "total": ("pub to$tal", "first:to$tal", "Calc::to$tal"),
    "Int": ("In$t(i64)", "number:In$t"),
    "Word": ("Wo$rd(letters", "word:Wo$rd"),
    "Plus": ("Pl$us,", "left Pl$us"),
}
for name, (definition, *uses) in NAMES.items():
    declared = original.index(definition.replace("$", "")) + definition.replace("$", "").index(name)
    for place in uses:
        check(f"definition of {place}", starts(editor.ask("definition", place)), [declared])
    for place in (definition, *uses):
        found = editor.ask("references", place, context={"includeDeclaration": True})
        check(f"references of {place}", starts(found), occurrences(name))
        changes = editor.ask("rename", place, newName="renamed").get("documentChanges", [])
        edits = [edit for change in changes for edit in change["edits"]]
        check(f"rename of {place}", (starts(edits), len(edits)), (occurrences(name), len(occurrences(name))))

editor.process.kill()
sys.exit(not all(results))
