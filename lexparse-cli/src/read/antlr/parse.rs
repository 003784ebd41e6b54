//! From the text of a `.g4` file to its syntax, with a warning for each piece of code.

use super::syntax::{Alternative, DEFAULT_MODE, Element, File, Name, Rule, is_token};
use super::text;
use crate::read::cursor::Cursor;
use crate::read::extended::Repeat;
use crate::read::{Fault, Place, code};
use crate::source::Problem;

struct Parser<'a, 's> {
    cursor: Cursor<'a>,
    place: &'a mut Place<'s>,
    warnings: &'a mut Vec<Problem>,
    in_lexer: bool,
    /// What the current alternative has said besides its elements.
    groups_right: bool,
    comment: String,
}

/// Reads `text`, which is that of `place`.
pub fn parse(text: &str, place: &mut Place, warnings: &mut Vec<Problem>) -> Result<File, Fault> {
    let cursor = Cursor::new(text, code::comment_length);
    Parser {
        cursor,
        place,
        warnings,
        in_lexer: false,
        groups_right: false,
        comment: String::new(),
    }
    .file()
}

impl Parser<'_, '_> {
    fn name(&mut self, what: &str) -> Result<Name, Fault> {
        let start = self.cursor.at;
        let text = self.cursor.word(what)?.to_owned();
        Ok(Name {
            text,
            location: self.place.locate(&self.cursor.since(start)),
        })
    }

    fn warn(&mut self, start: usize, message: &str) {
        let line = self.cursor.taken(start).lines().next().unwrap_or_default();
        let fault = Fault::new(start..start + line.len(), message)
            .help("if it decides what is matched, port it by hand after importing");
        self.warnings.push(self.place.warning(fault));
    }

    /// Takes `word` if a `{` follows it, as it may also name a rule.
    fn eat_section(&mut self, word: &str) -> bool {
        let mut ahead = self.cursor.clone();
        let found = ahead.eat(word) && ahead.eat("{");
        if found {
            self.cursor = ahead;
        }
        found
    }

    fn file(&mut self) -> Result<File, Fault> {
        let mut file = File {
            is_parser_only: self.cursor.eat("parser"),
            ..File::default()
        };
        self.cursor.eat("lexer");
        if !self.cursor.eat("grammar") {
            return Err(self
                .cursor
                .expected("`grammar Name;`, with which a file of ANTLR starts"));
        }
        self.name("the grammar's name")?;
        self.cursor.expect(";")?;
        let mut mode = DEFAULT_MODE.to_owned();
        while !self.cursor.rest().is_empty() {
            if self.eat_section("options") {
                file.ignores_case = self
                    .options(&mut file.vocabulary)?
                    .unwrap_or(file.ignores_case);
            } else if self.eat_section("tokens") {
                file.tokens
                    .extend(self.names("}")?.into_iter().map(|name| name.text));
            } else if self.eat_section("channels") {
                self.names("}")?;
            } else if self.cursor.eat("import") {
                file.imports.extend(self.names(";")?);
            } else if self.cursor.eat("mode") {
                mode = self.name("the mode's name")?.text;
                self.cursor.expect(";")?;
            } else if !self.named_action()? {
                file.rules.push(self.rule(&mode)?);
            }
        }
        Ok(file)
    }

    fn names(&mut self, close: &str) -> Result<Vec<Name>, Fault> {
        let mut names = Vec::new();
        while !self.cursor.eat(close) {
            names.push(self.name(&format!("a name or `{close}`"))?);
            // `import Alias = Grammar;`
            if self.cursor.eat("=") {
                names.pop();
            }
            self.cursor.eat(",");
        }
        Ok(names)
    }

    /// Reads up to the `}` of `options`, and gives `caseInsensitive`.
    fn options(&mut self, vocabulary: &mut Option<Name>) -> Result<Option<bool>, Fault> {
        let mut ignores_case = None;
        while !self.cursor.eat("}") {
            let start = self.cursor.at;
            let option = self.cursor.word("an option or `}`")?;
            self.cursor.expect("=")?;
            let (at, rest) = (self.cursor.at, self.cursor.rest());
            let value = self.cursor.take(rest.find([';', '\n', '}']).unwrap_or(0));
            let text = value.trim().trim_matches('\'').to_owned();
            match option {
                "caseInsensitive" => ignores_case = Some(text == "true"),
                "tokenVocab" => {
                    *vocabulary = Some(Name {
                        text,
                        location: self.place.locate(&self.cursor.since(at)),
                    })
                }
                "superClass" => self.warn(
                    start,
                    "this class is code in the target language, and is ignored",
                ),
                _ => {}
            }
            self.cursor.expect(";")?;
        }
        Ok(ignores_case)
    }

    /// Takes code between `open` and `close`, if it comes next.
    fn code(&mut self, open: char, close: char) -> Result<bool, Fault> {
        if !self.cursor.rest().starts_with(open) {
            return Ok(false);
        }
        let length = text::code_length(self.cursor.rest(), open, close);
        self.cursor
            .take(length.ok_or_else(|| self.cursor.fault(format!("no `{close}` closes this")))?);
        Ok(true)
    }

    /// `@members { … }`, and what else can stand before and after a rule's alternatives.
    fn named_action(&mut self) -> Result<bool, Fault> {
        let start = self.cursor.at;
        if self.cursor.eat("@") {
            while self.cursor.word("the action's name").is_ok() && self.cursor.eat("::") {}
        } else if self.cursor.eat("throws") {
            while self.cursor.word("a name").is_ok() && self.cursor.eat(",") {}
        } else if !["returns", "locals", "catch", "finally"]
            .iter()
            .any(|word| self.cursor.eat(word))
            && !self.cursor.sees("[")
        {
            return Ok(false);
        }
        self.code('[', ']')?;
        self.code('{', '}')?;
        self.warn(start, "this code in the target language is ignored");
        Ok(true)
    }

    fn rule(&mut self, mode: &str) -> Result<Rule, Fault> {
        let comment = code::comments(self.cursor.gap());
        let is_fragment = self.cursor.eat("fragment");
        while ["public", "private", "protected"]
            .iter()
            .any(|word| self.cursor.eat(word))
        {}
        let name = self.name("a rule")?;
        self.in_lexer = is_token(&name.text);
        let mut ignores_case = None;
        while !self.cursor.eat(":") {
            if self.eat_section("options") {
                ignores_case = self.options(&mut None)?;
            } else if !self.named_action()? {
                return Err(self.cursor.expected("`:` after the rule's name"));
            }
        }
        let mut alternatives = vec![self.alternative()?];
        while self.cursor.eat("|") {
            alternatives.push(self.alternative()?);
        }
        if !self.cursor.eat(";") {
            return Err(self
                .cursor
                .expected("`|` or `;`")
                .help("check that the rule before this one ends with `;`"));
        }
        Ok(Rule {
            name,
            is_fragment,
            mode: mode.to_owned(),
            ignores_case,
            alternatives,
            comment,
        })
    }

    fn alternative(&mut self) -> Result<Alternative, Fault> {
        let start = self.cursor.at;
        self.groups_right = self.element_options()?;
        let elements = self.sequence()?;
        let location = self.place.locate(&self.cursor.since(start));
        let mut commands = Vec::new();
        while self
            .cursor
            .eat(if commands.is_empty() { "->" } else { "," })
        {
            let (mut command, mut argument) = (self.name("a command")?, "");
            // ANTLR takes `Skip` for `skip`.
            command
                .text
                .get_mut(..1)
                .into_iter()
                .for_each(str::make_ascii_lowercase);
            if self.cursor.eat("(") {
                argument = self.cursor.word("a name")?;
                self.cursor.expect(")")?;
            }
            commands.push((command, argument.to_owned()));
        }
        if self.cursor.eat("#") {
            self.comment
                .insert_str(0, &format!("{} ", self.cursor.word("a label")?));
        }
        let comment = std::mem::take(&mut self.comment).trim_end().to_owned();
        Ok(Alternative {
            elements,
            location,
            groups_right: self.groups_right,
            commands,
            comment,
        })
    }

    /// Takes `<…>`, and says whether it has `assoc=right`.
    fn element_options(&mut self) -> Result<bool, Fault> {
        let start = self.cursor.at;
        Ok(self.code('<', '>')?
            && self
                .cursor
                .taken(start)
                .replace(' ', "")
                .contains("assoc=right"))
    }

    fn sequence(&mut self) -> Result<Vec<Element>, Fault> {
        let mut elements = Vec::new();
        while !["|", ";", ")", "->", "#", ":"]
            .iter()
            .any(|end| self.cursor.sees(end))
        {
            let start = self.cursor.at;
            if self.code('{', '}')? {
                let message = match self.cursor.eat("?") {
                    true => "this predicate in the target language is taken to be true",
                    false => "this code in the target language is ignored",
                };
                self.warn(start, message);
                self.comment += &format!("TODO: {} ", self.cursor.taken(start));
            } else {
                elements.push(self.element()?);
            }
            if self.element_options()? {
                let fault = Fault::new(
                    self.cursor.since(start),
                    "`assoc` on a token has no effect, in ANTLR or here",
                );
                self.warnings
                    .push(self.place.warning(
                        fault.help("put `<assoc=right>` at the start of the alternative"),
                    ));
            }
        }
        Ok(elements)
    }

    fn element(&mut self) -> Result<Element, Fault> {
        let mut ahead = self.cursor.clone();
        if ahead.word("a label").is_ok() && (ahead.eat("=") || ahead.eat("+=")) {
            self.cursor = ahead;
        }
        let atom = self.atom()?;
        let Some(repeat) = self.cursor.rest().chars().next().and_then(Repeat::of) else {
            return Ok(atom);
        };
        self.cursor.take(1);
        Ok(Element::Repeat(
            Box::new(atom),
            repeat,
            !self.cursor.eat("?"),
        ))
    }

    fn atom(&mut self) -> Result<Element, Fault> {
        let start = self.cursor.at;
        self.cursor.enter()?;
        let atom = if self.cursor.eat("~") {
            Element::Not(Box::new(self.atom()?))
        } else if self.cursor.eat(".") {
            Element::Any
        } else if self.cursor.eat("(") {
            self.group()?
        } else if self.cursor.sees("'") {
            self.literal()?
        } else if self.cursor.sees("[") && self.in_lexer {
            Element::Set(self.closed(b']', text::set)?)
        } else {
            let name = self.name("a rule, a token or `;`")?;
            if !self.in_lexer && self.code('[', ']')? {
                self.warn(start, "these arguments in the target language are ignored");
            }
            Element::Name(name)
        };
        self.cursor.leave(1);
        Ok(atom)
    }

    fn group(&mut self) -> Result<Element, Fault> {
        if self.eat_section("options") {
            self.options(&mut None)?;
        }
        self.cursor.eat(":");
        let mut choices = Vec::new();
        while choices.is_empty() || self.cursor.eat("|") {
            self.element_options()?;
            choices.push(self.sequence()?);
        }
        self.cursor.expect(")")?;
        Ok(Element::Group(choices))
    }

    /// What `read` makes of the text from here to `close`.
    fn closed<T>(&mut self, close: u8, read: fn(&str) -> Option<T>) -> Result<T, Fault> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        let unclosed = || {
            self.cursor
                .fault(format!("no `{}` closes this", char::from(close)))
        };
        let length = text::closed_length(rest, close).ok_or_else(unclosed)?;
        self.cursor.take(length);
        read(&rest[1..length - 1]).ok_or_else(|| {
            Fault::new(
                self.cursor.since(start),
                "this has an escape that is not valid",
            )
        })
    }

    fn literal(&mut self) -> Result<Element, Fault> {
        let start = self.cursor.at;
        let first = self.closed(b'\'', text::code_points)?;
        let mut last = None;
        if self.cursor.eat("..") && self.cursor.sees("'") {
            last = Some(self.closed(b'\'', text::code_points)?);
        }
        let range = self.cursor.since(start);
        let text: Option<String> = first.iter().map(|&point| char::from_u32(point)).collect();
        match (&first[..], last.as_deref(), text) {
            (&[first], Some(&[last]), _) => Ok(Element::Set(text::range(first, last))),
            (_, Some(_), _) => Err(Fault::new(
                range,
                "each end of a range must be one character",
            )),
            ([], ..) => Err(Fault::new(range, "a literal cannot be empty")),
            (.., Some(text)) => Ok(Element::Literal(Name {
                text,
                location: self.place.locate(&range),
            })),
            (.., None) => Ok(Element::Set(String::new())),
        }
    }
}
