"""Types specs into the real rust-analyzer. Its argument is a folder for a project."""

import re
import sys
import unittest
from pathlib import Path

from analyzer import CURSOR, Analyzer, Refused

ROOT = Path(__file__).resolve().parents[2]
MANIFEST = f"""
[package]
name = "typed"
edition = "2024"
[workspace]
[dependencies]
lexgen-tdfa.path = '{ROOT}'
logos = {{ package = "lexgen-logos", path = '{ROOT}/lexgen-logos' }}
"""
MISTAKES = ['r"[a-" => Token::Word,', "unknown => Token::Word,", '"x" Token::Word,', '"y" => ,']


def lexer(rules: str) -> str:
    return (
        "pub enum Token { Word, Number(usize) }\n"
        f"lexgen_tdfa::lexer! {{\npub Words -> Token;\n{rules}\n}}\n"
    )


def derived(variants: str) -> str:
    return f"#[derive(logos::Logos)]\npub enum Token {{\n{variants}\n}}\n"


class Editing(unittest.TestCase):
    analyzer: Analyzer

    @classmethod
    def setUpClass(cls) -> None:
        project = Path(sys.argv[1]).resolve()
        (project / "src").mkdir(parents=True, exist_ok=True)
        (project / "Cargo.toml").write_text(MANIFEST)
        (project / "Cargo.lock").write_text((ROOT / "Cargo.lock").read_text())
        (project / "src/lib.rs").write_text("")
        (project / "shared.lex").write_text('let sign = "-"; mode Shared { "!" => Token::Word }')
        cls.analyzer = Analyzer(project)
        cls.addClassCleanup(cls.analyzer.close)

    def assert_offers(self, wanted: str, text: str) -> None:
        with self.subTest(text):
            offer = self.analyzer.ask_at_cursor("completion", text) or {"items": []}
            self.assertIn(wanted, [it["label"].split("(")[0] for it in offer["items"]])

    def assert_shows(self, wanted: str, text: str) -> None:
        with self.subTest(text):
            self.assertRegex(str(self.analyzer.ask_at_cursor("hover", text)), wanted)

    def assert_finds(self, method: str, marked: str) -> None:
        """The places that are to be found are marked with « and »."""
        with self.subTest(marked):
            text, context = re.sub("[«»]", "", marked), {"includeDeclaration": True}
            places = self.analyzer.ask_at_cursor(method, text, context=context) or []
            ranges = {str(place["range"]): place["range"] for place in places}.values()
            marks = [
                {"range": {"start": it[end], "end": it[end]}, "newText": mark}
                for it in ranges
                for end, mark in [("start", "«"), ("end", "»")]
            ]
            self.assertEqual(self.analyzer.with_edits(marks), marked.replace(CURSOR, ""))

    def renamed(self, text: str) -> str:
        """The text after a rename to `other`, which the server may refuse."""
        try:
            edit = self.analyzer.ask_at_cursor("rename", text, newName="other") or {}
        except Refused:
            edit = {}
        edits = [it for change in edit.get("documentChanges", []) for it in change["edits"]]
        edits += [it for file in edit.get("changes", {}).values() for it in file]
        return self.analyzer.with_edits(edits)

    def test_completion_in_a_half_typed_rule(self) -> None:
        for rest in ["", ",", '\n"b" => Token::Word,', '\nname @ "b" => Token::Word,']:
            self.assert_offers("Number", lexer(f'"a" => Token::‸{rest}'))
            self.assert_offers("Number", lexer(f'"a" => Token::Nu‸{rest}'))
            self.assert_offers("len", lexer(f'text @ "a" => text.‸{rest}'))
            self.assert_offers("span", lexer(f'"a" => |lex| lex.‸{rest}'))
            self.assert_offers("digits", lexer(f'let digits = r"[0-9]+";\n"a" dig‸{rest}'))
        self.assert_offers("Inner", lexer('#[push(In‸)] "a" => skip, mode Inner { "b" => skip }'))
        self.assert_offers("parse", lexer('size @ r"[0-9]" .. take(size.pa‸) => Token::Word,'))

    def test_completion_beside_a_mistake(self) -> None:
        for mistake in MISTAKES:
            self.assert_offers("len", lexer(f'{mistake}\ntext @ "a" => Token::Number(text.‸),'))
            self.assert_offers("is_some", lexer(f'r"(?<text>a)?b" => text.is‸,\n{mistake}'))
        self.assert_offers("len", lexer('text @ r"[a-" => Token::Number(text.‸),'))
        self.assert_offers("len", lexer('r"(?<text>a)[" => Token::Number(text.‸),'))

    def test_hover_shows_the_type_of_a_capture(self) -> None:
        for mistake in ["", *MISTAKES]:
            self.assert_shows(r"text: &('\w+ )?str", lexer(f'te‸xt @ "a" => skip,\n{mistake}'))
            self.assert_shows(
                r"sign: Option<&('\w+ )?str>",
                lexer(f'r"(?<sign>-)?1" => {{ si‸gn; Token::Word }}\n{mistake}'),
            )
        self.assert_shows("parts: History", lexer('(parts[] @ "a")+ => { par‸ts; Token::Word }'))

    def test_a_rename_reaches_every_place(self) -> None:
        for rules in [
            'name @ "a" => Token::Number(na‸me.len()),',
            '(na‸me[] @ "a")+ => Token::Number(name.count()),',
            'na‸me @ "="+ .. until("]" name) => Token::Number(name.len()),',
            'let name = "a"; let two = name name; two / na‸me => skip, #[after(name)] "b" => skip,',
            '#[push(na‸me)] "a" => skip, use name; mode name { "b" => skip } mode name { }',
        ]:
            with self.subTest(rules):
                wanted = lexer(rules).replace(CURSOR, "").replace("name", "other")
                self.assertEqual(self.renamed(lexer(rules)), wanted)

    def test_a_rename_that_cannot_reach_every_place_changes_nothing(self) -> None:
        for text in [
            lexer('r"(?<name>a)b" => Token::Number(na‸me.len()),'),
            lexer('r"(?<na‸me>a)b" => Token::Number(name.len()),'),
            lexer('name @ "a" | name @ "b" => Token::Number(na‸me.len()),'),
            lexer('let one = name @ "a"; one => Token::Number(na‸me.len()),'),
            lexer('include "shared.lex"; si‸gn => skip,'),
            lexer('include "shared.lex"; #[push(Sha‸red)] "a" => skip,'),
            lexer('#[goto(Ma‸in)] "a" => skip,'),
            lexer('"a" => skip,') + "pub fn show(_: WordsMo‸de) {}",
            derived('#[regex("(?<name>a)b", |_, name| na‸me.len())] Number(usize),'),
        ]:
            with self.subTest(text):
                self.assertEqual(self.renamed(text), text.replace(CURSOR, ""))

    def test_definitions_and_modes_lead_to_their_places(self) -> None:
        for mistake in ["", MISTAKES[0]]:
            for method, rules in [
                ("definition", 'let «digit» = "0"; "a" di‸git+ => skip,'),
                ("definition", '#[push(In‸ner)] "a" => skip, mode «Inner» { "b" => skip }'),
                ("definition", 'use In‸ner; mode «Inner» { "b" => skip }'),
                ("references", 'let «di‸git» = "0"; let two = «digit»{2}; two / «digit» => skip,'),
                ("references", '#[goto(«Inner»)] "a" => skip, use «Inner»; mode «In‸ner» { }'),
            ]:
                self.assert_finds(method, lexer(f"{rules}\n{mistake}"))
        self.assert_finds(
            "definition",
            lexer('"a" => skip, mode «Inner» { }') + "const MODE: WordsMode = WordsMode::In‸ner;",
        )

    def test_only_a_mistake_is_underlined(self) -> None:
        def messages(rules: str) -> list[str]:
            self.analyzer.ask_at_cursor("hover", lexer(rules) + CURSOR)
            report = self.analyzer.ask("textDocument/diagnostic", textDocument=self.analyzer.file)
            return [it["message"].split("\n")[0] for it in report["items"]]

        rules = """let Digit = r"[0-9]"; n @ Digit+ => Token::Number(n.len()),
            #[push(inner)] "a" => |lex| Token::Number(lex.span().start), mode inner { _ => skip }"""
        self.assertEqual(messages(rules), [])
        self.assertEqual(messages(rules + '"b" => ,'), ["expected an action after `=>`"])

    def test_callbacks_of_the_derive(self) -> None:
        for mistake in ["", '#[regex("[a-")] Broken,']:
            self.assert_offers("slice", derived(f'#[regex("a", |lex| lex.sl‸)] Word,\n{mistake}'))
            self.assert_shows(
                r"sign: Option<&('\w+ )?str>",
                derived(f'#[regex("(?<sign>-)?1", |_, sign| si‸gn.is_some())] One,\n{mistake}'),
            )
            function = "fn «count»(_: &mut logos::Lexer<Token>) -> usize { 0 }"
            text = derived(f'#[token("a", cou‸nt)] Number(usize),\n{mistake}') + function
            self.assert_finds("definition", text)
            text = derived(f'#[token("a", «count»)] Number(usize),\n{mistake}') + function
            self.assert_finds("references", text.replace("fn «co", "fn «co‸"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
