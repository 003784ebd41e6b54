//! The parser's context, and the `…Parser::new().parse(…)` that callers of LALRPOP's code have.

use std::fmt::Write;

use super::{OwnNames, Writer, attributes};
use crate::names::camel_case;
use crate::read::lalrpop::syntax::{Head, Locations, Special};
use crate::read::lalrpop::{Symbol, rust};

/// Code for the import. A line that starts with conditions is there only if they hold.
const READING: &str = include_str!("reading.txt");

/// `<'a, T>`, or nothing.
pub fn angled(parameters: &[impl AsRef<str>]) -> String {
    let parameters: Vec<_> = parameters.iter().map(AsRef::as_ref).collect();
    if parameters.is_empty() {
        String::new()
    } else {
        format!("<{}>", parameters.join(", "))
    }
}

impl Writer<'_> {
    /// The name and type of each field of the context.
    fn fields(&self) -> Vec<(String, String)> {
        let reading = (
            "reading".to_owned(),
            format!("{}<{}>", self.own.reading, self.reading_arguments()),
        );
        let uses = |place| self.grammar.uses(Symbol::Special(place));
        let looks_up = self.is_located() && (uses(Special::Left) || uses(Special::Right));
        let is_needed = self.tracks_gaps || self.recovers || looks_up;
        self.parameters
            .iter()
            .cloned()
            .chain(is_needed.then_some(reading))
            .collect()
    }

    /// Whether the parser's spans count in a list of locations, as these are no offsets.
    fn is_located(&self) -> bool {
        self.grammar.header.locations != Locations::Offsets
    }

    /// The type of the tokens, and that of any such locations.
    fn reading_arguments(&self) -> String {
        let header = &self.grammar.header;
        let token = header.token.as_deref().unwrap_or("'input");
        match self.is_located() {
            true => format!("{token}, {}", header.locations.type_name()),
            false => token.to_owned(),
        }
    }

    /// The type of the context, if there is one.
    pub(super) fn context_type(&self) -> Option<String> {
        let fields = self.fields();
        let used = self
            .generics
            .iter()
            .filter(|name| fields.iter().any(|(_, value)| rust::mentions(value, name)));
        (!fields.is_empty()).then(|| {
            format!(
                "{}{}",
                self.own.parameters,
                angled(&used.collect::<Vec<_>>())
            )
        })
    }

    /// The items that the parser and its callers need.
    pub(super) fn support(&self) -> String {
        let (mut text, header) = (String::new(), &self.grammar.header);
        if let Some(context) = self.context_type() {
            let fields: String = self
                .fields()
                .iter()
                .map(|(name, value)| format!("    pub {name}: {value},\n"))
                .collect();
            let is_in_context = |name: &&String| rust::mentions(&context, name);
            let fits = self
                .generics
                .iter()
                .filter(|name| rust::mentions(&header.bounds, name))
                .all(|name| is_in_context(&name));
            let bounds = if fits { &*header.bounds } else { "" };
            let _ = write!(
                text,
                "\n/// What actions see besides their values.\n#[allow(dead_code, missing_docs, private_interfaces)]\npub struct {context}{bounds} {{\n{fields}}}\n"
            );
        }
        if self.has_reading() {
            text += &self.reading();
        }
        text
    }

    fn has_reading(&self) -> bool {
        self.tracks_gaps || self.uses_util || self.grammar.header.token.is_some()
    }

    fn reading(&self) -> String {
        let is_text = self.grammar.header.token.is_none();
        let (is_located, is_bare) = (
            self.is_located(),
            self.grammar.header.locations == Locations::Absent,
        );
        let conditions = [
            ("$bare", is_bare),
            ("$triples", !is_text && !is_bare),
            ("$located", is_located),
            ("$offsets", !is_located),
            ("$text", is_text),
            ("$tokens", !is_text),
            ("$util", self.uses_util),
            ("$recovers", self.recovers),
        ];
        let lines = READING.split_inclusive('\n').filter_map(|mut line| {
            while let Some((mark, holds)) = conditions.iter().find(|it| line.starts_with(it.0)) {
                line = holds.then(|| &line[mark.len()..])?;
            }
            Some(line)
        });
        let (found_type, found) = match (is_text, self.uses_util) {
            (true, true) => (
                "lalrpop_util::lexer::Token<'input>",
                "lalrpop_util::lexer::Token(0, &self.input[start..end])",
            ),
            (true, false) => ("()", "()"),
            (false, _) => ("T", ""),
        };
        let (parameters, bounded, location) = match (is_text, is_located) {
            (true, _) => ("'input", "'input", "usize"),
            (false, false) => ("T", "T: Clone", "usize"),
            (false, true) => ("T, L", "T: Clone, L: Clone + Default", "L"),
        };
        let names = [
            ("$Parameters", parameters),
            ("$Bounded", bounded),
            ("$Location", location),
            ("$Reading", &self.own.reading),
            ("$Triple", &self.own.triple),
            ("$Token", &self.vocabulary.type_name()),
            ("$Found", found_type),
            ("$found", found),
            // The place of a gap is that of a token which the parser may not have asked for yet.
            ("$ahead", if self.tracks_gaps { "2" } else { "1" }),
            // This is last, as the user's terminals may have a `$` in them.
            ("$names", &self.renamed_terminals()),
        ];
        names
            .iter()
            .fold(lines.collect(), |text: String, (mark, name)| {
                text.replace(mark, name)
            })
    }

    /// The type through which callers of LALRPOP's code reach the entry point `rule`.
    pub(super) fn caller(&self, head: &Head, rule: &str, value: &str) -> String {
        let header = &self.grammar.header;
        let is_plain = syn::parse_str::<syn::Ident>(&format!("{}Parser", head.name)).is_ok();
        let name = if is_plain {
            head.name.clone()
        } else {
            camel_case(&head.name, "rule")
        };
        let (cfgs, visibility) = (
            attributes(&Default::default(), &head.attributes.cfgs, ""),
            &head.visibility,
        );
        let mut generics = self.generics.clone();
        let mut inputs: Vec<_> = self.parameters[..header.parameters.len()]
            .iter()
            .map(|(name, value)| format!("{name}: {value}"))
            .collect();
        inputs.push(match &header.token {
            Some(_) => {
                let error = header.error.as_deref().unwrap_or("&'static str");
                let OwnNames {
                    item,
                    items,
                    triple,
                    tokens,
                    ..
                } = &self.own;
                generics.push(format!(
                    "{item}: {triple}<{}, {error}>",
                    self.reading_arguments()
                ));
                generics.push(format!("{items}: IntoIterator<Item = {item}>"));
                format!("{tokens}: {items}")
            }
            None => "input: &'input str".to_owned(),
        });
        let failure = if self.uses_util {
            self.failure()
        } else {
            "lexparse::ParseError".to_owned()
        };
        let body: String = self
            .call(rule)
            .iter()
            .map(|line| format!("        {line}\n"))
            .collect();
        format!(
            "\n/// Calls [`{grammar}::{rule}`] as LALRPOP's parser was called.\n{cfgs}#[derive(Default)]\n{visibility} struct {name}Parser;\n\n\
             {cfgs}#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]\nimpl {name}Parser {{\n    pub fn new() -> Self {{\n        Self\n    }}\n\n    \
             pub fn parse{generics}(&self, {inputs}) -> core::result::Result<{value}, {failure}>{bounds} {{\n{body}    }}\n}}\n",
            grammar = self.own.grammar,
            generics = angled(&generics),
            inputs = inputs.join(", "),
            bounds = header.bounds,
        )
    }

    fn call(&self, rule: &str) -> Vec<String> {
        let (is_text, context, tokens) = (
            self.grammar.header.token.is_none(),
            &self.context,
            &self.own.tokens,
        );
        let (mut lines, fields) = (Vec::new(), self.fields());
        let is_shared = fields.last().is_some_and(|(name, _)| name == "reading");
        if is_shared || self.uses_util || !is_text {
            lines.push(format!(
                "let reading = {}::new({});",
                self.own.reading,
                if is_text { "input" } else { "" }
            ));
        }
        if !is_text {
            lines.push("let mut lexer_failure = None;".to_owned());
            lines.push(format!(
                "let {tokens} = reading.feed({tokens}.into_iter(), &mut lexer_failure);"
            ));
        }
        let mut argument = String::new();
        if !fields.is_empty() {
            let names: Vec<_> = fields.iter().map(|(name, _)| &**name).collect();
            lines.push(format!(
                "let mut {context} = {} {{ {} }};",
                self.own.parameters,
                names.join(", ")
            ));
            argument = format!("&mut {context}");
        }
        let types: Vec<_> = self
            .generics
            .iter()
            .filter(|name| !name.starts_with('\''))
            .collect();
        let types = if types.is_empty() {
            String::new()
        } else {
            format!("::{}", angled(&types))
        };
        let parser = format!(
            "{}{types}::{rule}({argument}).max_depth(usize::MAX)",
            self.own.grammar
        );
        let reading = if is_shared {
            format!("{context}.reading")
        } else {
            "reading".to_owned()
        };
        let result = match (self.recovers, is_text) {
            (false, true) => format!("{parser}.parse(input)"),
            (false, false) => format!("{parser}.parse_tokens({tokens})"),
            (true, true) => format!(
                "{}::verdict({parser}.without_repairs().parse_recover(input))",
                self.own.reading
            ),
            (true, false) => {
                lines.push(format!("let {tokens}: Vec<_> = {tokens}.collect();"));
                lines.push(format!("let blank_text = \" \".repeat({tokens}.iter().map(|token| token.1.end).max().unwrap_or(0));"));
                let arguments = self.reading_arguments();
                format!(
                    "{}::<{arguments}>::verdict({parser}.without_repairs().parse_recover(lexparse::Tokens::new(&*blank_text, {tokens}.into_iter())))",
                    self.own.reading
                )
            }
        };
        if !self.uses_util {
            lines.push(result);
            return lines;
        }
        lines.push(format!("let result = {result};"));
        if !is_text {
            let is_reached = if self.recovers {
                "true"
            } else {
                "result.as_ref().is_err_and(|error| error.kind() == lexparse::ParseErrorKind::Lexical)"
            };
            lines.push(format!(
                "if let Some(error) = lexer_failure.filter(|_| {is_reached}) {{"
            ));
            lines.extend(
                [
                    "    return Err(lalrpop_util::ParseError::User { error });",
                    "}",
                ]
                .map(str::to_owned),
            );
        }
        lines.push(match self.can_fail {
            true => format!("result.map_err(|error| {{ let own = {reading}.error(&error); error.into_cause().unwrap_or(own) }})"),
            false => format!("result.map_err(|error| {reading}.error(&error))"),
        });
        lines
    }
}
