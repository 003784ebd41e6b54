//! Reads the pattern syntax of flex.

use std::ops::Range;
use std::rc::Rc;

use regex_syntax::hir::ClassBytes;

use crate::limits;
use crate::read::patterns::{Pattern, range};
use crate::read::{Fault, code};

/// `name pattern`, from the first section.
#[derive(Debug)]
pub struct Definition {
    /// Its name.
    pub name: String,
    /// Where its pattern is.
    pub range: Range<usize>,
}

/// What a rule matches.
#[derive(Clone, Debug)]
pub struct Match {
    /// Whether it starts with `^`.
    pub line_start: bool,
    /// The token's own text.
    pub head: Pattern,
    /// What must follow: the part after `/`, or the line break of `$`.
    pub tail: Option<Pattern>,
}

/// What `%option` says of patterns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Letters match in either case.
    pub caseless: bool,
    /// `ab{2}` repeats `ab`, as in POSIX.
    pub loose_repeats: bool,
    /// A definition is pasted in with no parentheses around it, as in lex.
    pub bare_definitions: bool,
}

/// What `(?isx:...)` sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Flags {
    caseless: bool,
    dot_takes_newline: bool,
    free_spacing: bool,
}

struct Reader<'a> {
    file: &'a str,
    /// The file, up to the end of the definition that is being read if there is one.
    text: &'a str,
    at: usize,
    definitions: &'a [Definition],
    options: Options,
    /// Where to go on after each definition that is being pasted in.
    pasted: Vec<(&'a str, usize)>,
    file_flags: Flags,
    depth: usize,
    size: usize,
    line_start: bool,
    line_end: bool,
}

/// Reads the pattern at `start`, and says where it ends.
pub fn read(
    text: &str,
    start: usize,
    definitions: &[Definition],
    options: Options,
) -> Result<(Match, usize), Fault> {
    let flags = Flags {
        caseless: options.caseless,
        ..Flags::default()
    };
    let mut reader = Reader {
        file: text,
        text,
        at: start,
        definitions,
        options,
        pasted: Vec::new(),
        file_flags: flags,
        depth: 0,
        size: 0,
        line_start: false,
        line_end: false,
    };
    reader.line_start = reader.eat("^");
    let head = reader.choice(flags)?;
    let mut tail = reader.eat("/").then(|| reader.choice(flags)).transpose()?;
    if reader.rest().starts_with([')', '/']) {
        return Err(reader
            .fault("this has no meaning here")
            .help("put it in double quotes to match it"));
    }
    if reader.line_end {
        let line_break = Pattern::Class(range(b'\n', b'\n'));
        tail = Some(
            tail.unwrap_or(Pattern::Sequence(Vec::new()))
                .then(line_break),
        );
    }
    let line_start = reader.line_start;
    Ok((
        Match {
            line_start,
            head,
            tail,
        },
        reader.at,
    ))
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.at..self.at + 1, message)
    }

    fn too_deep(&self) -> Fault {
        self.fault(format!(
            "this pattern nests deeper than the limit of {}",
            limits::NESTING
        ))
        .help("check that no definition uses itself")
    }

    fn choice(&mut self, flags: Flags) -> Result<Pattern, Fault> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(self.too_deep());
        }
        let mut parts = vec![self.sequence(flags)?];
        while self.eat("|") {
            parts.push(self.sequence(flags)?);
        }
        self.depth -= 1;
        Ok(Pattern::choice(parts))
    }

    fn sequence(&mut self, flags: Flags) -> Result<Pattern, Fault> {
        let mut parts: Vec<Pattern> = Vec::new();
        let (mut repeats, mut optional, mut wraps) = (0, 0, 0);
        loop {
            self.size += 1;
            if self.size > limits::PATTERN_SIZE {
                let limit = limits::PATTERN_SIZE;
                return Err(self.fault(format!("with its definitions written out, this pattern is past the limit of {limit} parts")));
            }
            if self.skip_blank(flags) {
                continue;
            }
            let rest = self.rest();
            if (rest.is_empty() || rest.starts_with([' ', '\t']))
                && let Some(outer) = self.pasted.pop()
            {
                (self.text, self.at) = outer;
                continue;
            }
            let ends = |rest: &str| rest.is_empty() || rest.starts_with([' ', '\t', '\n']);
            if ends(rest) || rest.starts_with(['|', ')', '/']) {
                return Ok(Pattern::sequence(parts));
            } else if rest.strip_prefix('$').is_some_and(ends) && !flags.free_spacing {
                self.line_end = self.eat("$");
            } else if let Some((least, most)) = self.repeat()? {
                let nothing = || self.fault("there is nothing to repeat before this");
                if self.options.loose_repeats && rest.starts_with('{') && parts.len() > 1 {
                    parts = vec![Pattern::Sequence(parts)];
                    wraps += 1;
                }
                let inner = Box::new(parts.pop().ok_or_else(nothing)?);
                parts.push(Pattern::Repeat(inner, least, most));
                repeats += 1;
                // Removing the empty match nests a leading run of optional parts.
                optional += usize::from(least == 0 && optional + 1 == parts.len());
                if self.depth + wraps + repeats.max(optional) > limits::NESTING {
                    return Err(self.too_deep());
                }
            } else {
                repeats = 0;
                self.atom(flags, &mut parts)?;
            }
        }
    }

    fn skip_blank(&mut self, flags: Flags) -> bool {
        let rest = self.rest();
        let length = if rest.starts_with("(?#") {
            rest.find(')').map(|close| close + 1)
        } else if flags.free_spacing && rest.starts_with("/*") {
            code::comment_length(rest)
        } else {
            (flags.free_spacing && rest.starts_with([' ', '\t', '\n'])).then_some(1)
        };
        self.at += length.unwrap_or(0);
        length.is_some()
    }

    fn repeat(&mut self) -> Result<Option<(u32, Option<u32>)>, Fault> {
        let rest = self.rest();
        let (bounds, length) = match rest.as_bytes() {
            [b'*', ..] => (Some((0, None)), 1),
            [b'+', ..] => (Some((1, None)), 1),
            [b'?', ..] => (Some((0, Some(1))), 1),
            [b'{', b'0'..=b'9', ..] => {
                let inside = rest[1..].split_once('}').map_or("", |(inside, _)| inside);
                let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
                let most = if most.is_empty() {
                    Some(None)
                } else {
                    most.parse().ok().map(Some)
                };
                (least.parse().ok().zip(most), inside.len() + 2)
            }
            _ => return Ok(None),
        };
        let ordered = bounds.filter(|&(least, most)| most.is_none_or(|most| least <= most));
        let bounds = ordered
            .ok_or_else(|| self.fault("expected `{n}`, `{n,}` or `{n,m}` with n at most m"))?;
        self.at += length;
        Ok(Some(bounds))
    }

    fn atom(&mut self, flags: Flags, parts: &mut Vec<Pattern>) -> Result<(), Fault> {
        let class = |byte| Pattern::Class(folded(range(byte, byte), flags));
        let unclosed =
            |closer| Fault::new(self.at..self.at + 1, format!("no `{closer}` closes this"));
        let part = match self.rest().as_bytes()[0] {
            b'(' => {
                let unclosed = unclosed(')');
                self.at += 1;
                let flags = self.flags(flags)?;
                let inner = self.choice(flags)?;
                self.eat(")").then_some(inner).ok_or(unclosed)?
            }
            b'"' => {
                let end =
                    self.at + code::quoted_length(self.rest()).ok_or_else(|| unclosed('"'))? - 1;
                self.at += 1;
                let mut bytes = Vec::new();
                while self.at < end {
                    bytes.extend(self.character()?.into_iter().map(class));
                }
                self.at = end + 1;
                self.size += bytes.len();
                if bytes.len() == 1 {
                    bytes.remove(0)
                } else {
                    Pattern::Sequence(bytes)
                }
            }
            b'[' => Pattern::Class(self.class_expression(flags)?),
            b'{' if self.options.bare_definitions => return self.paste(),
            b'{' => self.definition(flags)?,
            b'.' => {
                self.at += 1;
                let mut any = range(0, u8::MAX);
                if !flags.dot_takes_newline {
                    any.difference(&range(b'\n', b'\n'));
                }
                Pattern::Class(any)
            }
            _ => {
                parts.extend(self.character()?.into_iter().map(class));
                return Ok(());
            }
        };
        parts.push(part);
        Ok(())
    }

    fn flags(&mut self, mut flags: Flags) -> Result<Flags, Fault> {
        let mut on = true;
        let has_flags = self.eat("?");
        while has_flags && !self.eat(":") {
            match self.rest().chars().next() {
                Some('-') => on = false,
                Some('i') => flags.caseless = on,
                Some('s') => flags.dot_takes_newline = on,
                Some('x') => flags.free_spacing = on,
                _ => return Err(self.fault("expected the flags `i`, `s` or `x`, and a `:`")),
            }
            self.at += 1;
        }
        Ok(flags)
    }

    /// The bytes of one character or escape.
    fn character(&mut self) -> Result<Vec<u8>, Fault> {
        let rest = self.rest();
        let first = rest.chars().next().filter(|&first| first != '\n');
        let first = first.ok_or_else(|| self.fault("the line ends inside a pattern"))?;
        let escape = rest
            .strip_prefix('\\')
            .filter(|after| after.starts_with(|c: char| c.is_ascii() && c != '\n'));
        if let Some((value, length)) = escape.and_then(code::escape) {
            let byte = u8::try_from(value).map_err(|_| self.fault("this escape is past 255"))?;
            self.at += 1 + length;
            return Ok(vec![byte]);
        }
        self.at += first.len_utf8();
        Ok(if first == '\\' {
            Vec::new()
        } else {
            first.to_string().into_bytes()
        })
    }

    /// Goes to the definition that is used here. Gives its index, and where to go on after it.
    fn enter(&mut self) -> Result<(usize, (&'a str, usize)), Fault> {
        let name = self.rest()[1..]
            .split(['}', '\n'])
            .next()
            .unwrap_or_default();
        let end = self.at + name.len() + 2;
        let Some(index) = self.definitions.iter().position(|known| known.name == name) else {
            let fault = Fault::new(self.at..end, format!("`{name}` is not defined"));
            return Err(
                fault.help("define it before the first `%%`, or write `\"{\"` to match a brace")
            );
        };
        let (whole, body) = (self.text, &self.definitions[index].range);
        (self.text, self.at) = (&self.file[..body.end], body.start);
        self.line_start |= self.eat("^");
        Ok((index, (whole, whole.floor_char_boundary(end))))
    }

    fn paste(&mut self) -> Result<(), Fault> {
        if self.pasted.len() == limits::NESTING {
            return Err(self.too_deep());
        }
        let (_, outer) = self.enter()?;
        self.pasted.push(outer);
        Ok(())
    }

    fn definition(&mut self, flags: Flags) -> Result<Pattern, Fault> {
        let (index, outer) = self.enter()?;
        let pattern = self.choice(flags)?;
        // A comment may follow a definition.
        let after = self.rest().trim_start();
        if !after.is_empty() && !after.starts_with("/*") {
            return Err(self
                .fault("a definition cannot hold this")
                .help("put it in double quotes to match it"));
        }
        (self.text, self.at) = outer;
        Ok(if flags == self.file_flags {
            Pattern::Defined(index, Rc::new(pattern))
        } else {
            pattern
        })
    }

    fn class_expression(&mut self, flags: Flags) -> Result<ClassBytes, Fault> {
        let mut class = self.class(flags)?;
        loop {
            if self.eat("{-}") {
                class.difference(&self.class(flags)?);
            } else if self.eat("{+}") {
                class.union(&self.class(flags)?);
            } else {
                return Ok(class);
            }
        }
    }

    fn class(&mut self, flags: Flags) -> Result<ClassBytes, Fault> {
        if !self.eat("[") {
            return Err(self.fault("expected a class in brackets"));
        }
        let negated = self.eat("^");
        let (mut class, first) = (ClassBytes::empty(), self.at);
        while self.at == first || !self.eat("]") {
            if let Some(named) = self.named_class()? {
                class.union(&named);
                continue;
            }
            let mut bytes = self.character()?;
            if !self.rest().starts_with("-]") && self.eat("-") {
                let mut after = self.character()?.into_iter();
                let ends = bytes
                    .pop()
                    .zip(after.next())
                    .filter(|(low, high)| low <= high);
                let (low, high) =
                    ends.ok_or_else(|| self.fault("the range before this runs backwards"))?;
                class.union(&range(low, high));
                bytes.extend(after);
            }
            bytes
                .into_iter()
                .for_each(|byte| class.union(&range(byte, byte)));
        }
        class = folded(class, flags);
        if negated {
            class.negate();
        }
        Ok(class)
    }

    /// `[:alpha:]` and its kin, which the `regex` crate has under the same names.
    fn named_class(&mut self) -> Result<Option<ClassBytes>, Fault> {
        use regex_syntax::hir::{Class, HirKind};
        let inside = self.rest().strip_prefix("[:").unwrap_or_default();
        let after = inside.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '^');
        if !after.starts_with(":]") {
            return Ok(None);
        }
        let name = inside[..inside.len() - after.len()].to_ascii_lowercase();
        let known =
            regex_syntax::ast::ClassAsciiKind::from_name(name.trim_start_matches('^')).is_some();
        let mut parser = regex_syntax::ParserBuilder::new()
            .unicode(false)
            .utf8(false)
            .build();
        match parser
            .parse(&format!("[[:{name}:]]"))
            .map(|hir| hir.into_kind())
        {
            Ok(HirKind::Class(Class::Bytes(class))) if known => {
                self.at += name.len() + 4;
                Ok(Some(class))
            }
            _ => Err(self.fault(format!("`[:{name}:]` is no class of characters"))),
        }
    }
}

fn folded(mut class: ClassBytes, flags: Flags) -> ClassBytes {
    if flags.caseless {
        class.case_fold_simple();
    }
    class
}
