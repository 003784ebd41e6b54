//! From the text of a `.lalrpop` file to its declarations. `rules` has the rest.

use std::collections::HashMap;

use super::rust;
use super::syntax::{
    Attributes, Conversion, Definition, Header, Locations, Match, Side, Symbol, Terminal,
};
use crate::read::cursor::Cursor;
use crate::read::{Fault, Place, code};

/// A file that is being read.
pub struct Parser<'a, 's> {
    /// What is left.
    pub cursor: Cursor<'a>,
    /// The file.
    pub place: &'a mut Place<'s>,
    text: &'a str,
    /// Where the comments that nothing has taken yet start.
    comments_from: usize,
    header: Header,
}

/// Reads `text`, which is that of `place`.
pub fn parse(text: &str, place: &mut Place) -> Result<(Header, Vec<Definition<Symbol>>), Fault> {
    let cursor = Cursor::new(text, rust::comment_length);
    let mut parser = Parser {
        cursor,
        place,
        text,
        comments_from: 0,
        header: Header::default(),
    };
    parser.grammar()?;
    let mut definitions = Vec::new();
    while !parser.cursor.rest().is_empty() {
        if parser.cursor.sees("use") {
            parser.import()?;
        } else if parser.cursor.eat("extern") {
            parser.external()?;
        } else if parser.cursor.eat("match") {
            parser.matches()?;
        } else {
            definitions.push(parser.definition()?);
        }
    }
    parser.header.comment = parser.comments();
    // The built-in lexer gives offsets, whatever is declared.
    if parser.header.token.is_none() {
        parser.header.locations = Locations::Offsets;
    }
    Ok((parser.header, definitions))
}

/// Where a terminal is declared twice under the same conditions, the later pattern counts.
fn without_repeats(conversions: Vec<Conversion>) -> Vec<Conversion> {
    let (mut kept, mut positions) = (Vec::new(), HashMap::new());
    for conversion in conversions {
        let key = (
            conversion.terminal.clone(),
            conversion.attributes.cfgs.clone(),
        );
        match *positions.entry(key).or_insert(kept.len()) {
            position if position < kept.len() => kept[position] = conversion,
            _ => kept.push(conversion),
        }
    }
    kept
}

impl<'a> Parser<'a, '_> {
    /// The comments up to here that nothing has taken yet.
    pub fn comments(&mut self) -> String {
        let passed = &self.text[self.comments_from.min(self.cursor.at)..self.cursor.at];
        self.comments_from = self.comments_from.max(self.cursor.at);
        let comments = rust::pieces(passed).filter(|(_, piece)| rust::is_comment(piece));
        code::comments(
            &comments
                .map(|(_, piece)| piece)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }

    /// Adds to `comment` what is left of this line, if that is a comment after any `,` or `;`.
    pub fn comment_beside(&mut self, comment: &mut String) {
        let rest = self.text[self.cursor.end..].trim_start_matches([',', ';', ' ', '\t']);
        if let Some(length) = rust::comment_length(rest) {
            let before = self.comments();
            let start = self.text.len() - rest.len();
            let own = if start < self.comments_from {
                String::new()
            } else {
                code::comments(&rest[..length])
            };
            self.comments_from = self.comments_from.max(start + length);
            *comment = [&*comment, &before, &own]
                .map(String::as_str)
                .join("\n")
                .trim()
                .replace("\n\n", "\n");
        }
    }

    /// Takes the code, which is `what`, before one of `ends`. It keeps its comments.
    pub fn code(&mut self, what: &str, ends: &[&str], is_type: bool) -> Result<String, Fault> {
        let length = rust::length(self.cursor.rest(), ends, is_type);
        if length == 0 {
            return Err(self.cursor.expected(what));
        }
        let code = self.cursor.take(length).to_owned();
        if self.comments_from == self.cursor.end - length {
            self.comments_from = self.cursor.end;
        }
        Ok(code)
    }

    /// Reads items that are separated by commas, up to `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::new();
        while !self.cursor.eat(close) {
            items.push(item(self)?);
            if !self.cursor.eat(",") && !self.cursor.sees(close) {
                return Err(self.cursor.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    /// Takes a literal or a regular expression, if one comes next.
    pub fn quoted(&mut self) -> Result<Option<Terminal>, Fault> {
        let Some(length) = rust::string_length(self.cursor.rest()) else {
            return Ok(None);
        };
        let written = &self.cursor.rest()[..length];
        let string = syn::parse_str::<syn::LitStr>(written)
            .map_err(|_| self.cursor.fault("this is not a valid string"))?;
        self.cursor.take(length);
        Ok(Some(if written.starts_with('r') {
            Terminal::Regex(string.value())
        } else {
            Terminal::Literal(string.value())
        }))
    }

    /// Reads any attributes, and takes the comments before them.
    pub fn attributes(&mut self) -> Result<Attributes, Fault> {
        let mut attributes = Attributes::default();
        while self.cursor.eat("#") {
            let start = self.cursor.at;
            let is_inner = self.cursor.eat("!");
            self.cursor.expect("[")?;
            let name = self.cursor.word("an attribute")?;
            let mut argument = String::new();
            if self.cursor.eat("(") {
                argument = self.code("an argument", &[], false)?;
                self.cursor.expect(")")?;
            }
            let value = argument.split('"').nth(1).unwrap_or_default();
            let wrong =
                |what: &str| Fault::new(self.cursor.since(start), format!("expected {what}"));
            match name {
                "cfg" => attributes.cfgs.push(argument),
                "inline" => attributes.is_inline = true,
                "precedence" => {
                    attributes.level = Some(
                        value
                            .parse()
                            .map_err(|_| wrong("`level = \"1\"`, or another number"))?,
                    )
                }
                "assoc" => {
                    let sides = [
                        ("left", Side::Left),
                        ("right", Side::Right),
                        ("none", Side::None),
                        ("all", Side::All),
                    ];
                    let side = sides.iter().find(|side| side.0 == value);
                    attributes.side = Some(
                        side.ok_or_else(|| wrong("the side `left`, `right`, `none` or `all`"))?
                            .1,
                    );
                }
                // These only shape the code that LALRPOP generates.
                "LALR" | "table_driven" | "recursive_ascent" | "test_all" => {}
                _ if is_inner => {}
                _ => return Err(wrong("`cfg`, `inline`, `precedence` or `assoc`")),
            }
            self.cursor.expect("]")?;
        }
        attributes.comment = self.comments();
        Ok(attributes)
    }

    fn comment_in_prelude(&mut self, comment: &str) {
        self.header.prelude.extend(
            comment
                .lines()
                .map(|line| format!("// {line}").trim_end().to_owned() + "\n"),
        );
    }

    fn import(&mut self) -> Result<(), Fault> {
        let comment = self.comments();
        self.comment_in_prelude(&comment);
        let item = self.code("a path", &[";"], false)?;
        self.header.prelude += &format!("{item};\n");
        self.cursor.expect(";")
    }

    fn grammar(&mut self) -> Result<(), Fault> {
        loop {
            let comment = self.attributes()?.comment;
            self.comment_in_prelude(&comment);
            if !self.cursor.sees("use") {
                break;
            }
            self.import()?;
        }
        if !self.cursor.eat("grammar") {
            return Err(self
                .cursor
                .expected("`grammar;`, with which a file of LALRPOP starts"));
        }
        if self.cursor.eat("<") {
            self.header.generics =
                self.list(">", |parser| parser.code("a parameter", &[","], true))?;
        }
        if self.cursor.eat("(") {
            self.header.parameters = self.list(")", |parser| {
                let name = parser.cursor.word("a parameter")?.to_owned();
                parser.cursor.expect(":")?;
                Ok((name, parser.code("a type", &[","], true)?))
            })?;
        }
        if self.cursor.sees("where") {
            self.header.bounds = format!(" {}", self.code("bounds", &[";"], true)?);
        }
        self.cursor.expect(";")
    }

    fn external(&mut self) -> Result<(), Fault> {
        self.cursor.expect("{")?;
        while !self.cursor.eat("}") {
            if self.cursor.eat("enum") {
                self.header.token = Some(self.code("the type of the tokens", &["{"], true)?);
                self.cursor.expect("{")?;
                let conversions = self.list("}", Self::conversion)?;
                self.header.conversions = without_repeats(conversions);
                continue;
            }
            self.cursor.expect("type")?;
            let is_error = self.cursor.eat("Error");
            if !is_error && !self.cursor.eat("Location") {
                return Err(self.cursor.expected("`Location` or `Error`"));
            }
            self.cursor.expect("=")?;
            let value = self.code("a type", &[";"], true)?;
            if is_error {
                self.header.error = Some(value);
            } else if value == "usize" {
                self.header.locations = Locations::Offsets;
            } else {
                self.header.locations = Locations::Typed(value);
            }
            self.cursor.expect(";")?;
        }
        Ok(())
    }

    fn terminal(&mut self) -> Result<Terminal, Fault> {
        match self.quoted()? {
            Some(quoted) => Ok(quoted),
            None => Ok(Terminal::Name(self.cursor.word("a terminal")?.to_owned())),
        }
    }

    fn conversion(&mut self) -> Result<Conversion, Fault> {
        let (mut attributes, terminal) = (self.attributes()?, self.terminal()?);
        self.cursor.expect("=>")?;
        let written = self.code("a pattern", &[","], true)?;
        let (mut rest, mut pattern, mut values) = (&*written, Vec::new(), Vec::new());
        while let Some((open, _)) = rust::pieces(rest).find(|(_, piece)| *piece == "<") {
            let (value, after) =
                rest[open.end..].split_at(rust::length(&rest[open.end..], &[], true));
            pattern.push(rest[..open.start].to_owned());
            values.push(value.trim().to_owned());
            rest = after.split_once('>').map_or("", |(_, after)| after);
        }
        pattern.push(rest.to_owned());
        self.comment_beside(&mut attributes.comment);
        Ok(Conversion {
            terminal,
            pattern,
            values,
            attributes,
        })
    }

    fn matches(&mut self) -> Result<(), Fault> {
        for tier in 0.. {
            self.cursor.expect("{")?;
            let entries = self.list("}", |parser| parser.entry(tier))?;
            self.header.matches.extend(entries);
            if !self.cursor.eat("else") {
                break;
            }
        }
        Ok(())
    }

    fn entry(&mut self, tier: usize) -> Result<Match, Fault> {
        let mut comment = self.comments();
        let (start, pattern) = (self.cursor.at, self.quoted()?);
        if pattern.is_none() && !self.cursor.eat("_") {
            return Err(self
                .cursor
                .expected("a literal, a regular expression or `_`"));
        }
        let location = self.place.locate(&self.cursor.since(start));
        let terminal = if !self.cursor.eat("=>") {
            pattern.clone()
        } else if self.cursor.eat("{") {
            self.cursor.expect("}").map(|()| None)?
        } else {
            Some(self.terminal()?)
        };
        self.comment_beside(&mut comment);
        Ok(Match {
            comment,
            pattern,
            terminal,
            tier,
            location,
        })
    }
}
