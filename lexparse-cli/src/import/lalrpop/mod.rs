//! A grammar of LALRPOP as a module that takes the place of the one that LALRPOP generates.
//!
//! Each use of a macro becomes a rule of its own, as conditions and the values of tokens can make
//! any two differ.
//!
//! | File | Job |
//! |---|---|
//! | `types` | The types that LALRPOP infers |
//! | `places` | The values of `@L` and `@R` |
//! | `tokens`, `actions` | The inside of `grammar!` |
//! | `calls`, `reading.txt` | What goes around it |

mod actions;
mod calls;
mod places;
mod tokens;
mod types;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

use lexparse_core::diagnostic::Diagnostic;

use self::actions::words;
use self::calls::angled;
use self::places::Gaps;
use self::types::Types;
use super::{RESERVED, Vocabulary, comment, lexer, rule_name};
use crate::names::{Names, snake_case};
use crate::read::Subject;
use crate::read::lalrpop::syntax::{Attributes, Special, Terminal};
use crate::read::lalrpop::{Grammar, RuleId, Shape, Symbol, rust};

/// What the import defines, under names that the grammar's code does not use.
struct OwnNames {
    grammar: String,
    parameters: String,
    reading: String,
    triple: String,
    item: String,
    items: String,
    tokens: String,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    vocabulary: Vocabulary,
    types: Types<'a>,
    gaps: Gaps,
    own: OwnNames,
    /// The variable for the context.
    context: String,
    generics: Vec<String>,
    /// The grammar's parameters, and the built-in lexer's `input` if an action uses it.
    parameters: Vec<(String, String)>,
    can_fail: bool,
    recovers: bool,
    /// Whether the grammar or its callers deal in the errors of `lalrpop_util`.
    uses_util: bool,
    /// Whether `Token` is that of LALRPOP's built-in lexer, as in the module that it generates.
    exports_token: bool,
    names: HashMap<Symbol, String>,
    taken: Names,
    /// The tokens and groups that need an inline rule for their value.
    helpers: Vec<Symbol>,
    /// What is in a list or an option whose value is read.
    repeated: HashSet<Symbol>,
    /// Whether some `@L` or `@R` depends on where rules have matched nothing.
    tracks_gaps: bool,
    /// The rules that must tell whether they end in such a place.
    noted: HashSet<Symbol>,
}

/// The source for `grammar`, whose tokens have the names in `vocabulary`.
pub fn write(
    grammar: &Grammar,
    subject: &Subject,
    vocabulary: Vocabulary,
) -> Result<String, Diagnostic> {
    let mut writer = Writer::new(grammar, vocabulary);
    let header = &grammar.header;
    let export = match writer.exports_token {
        true => "#[allow(unused_imports)]\npub use lalrpop_util::lexer::Token;\n",
        false => "",
    };
    let mut text = format!(
        "// Made by `lexparse import`.\n\n{}{export}\n",
        header.prelude
    );
    let tokens = match (
        &header.token,
        subject.lexicon.as_ref().zip(subject.patterns.as_ref()),
    ) {
        (Some(token), _) => writer.mapping(token),
        (None, lexer) => {
            text.extend(lexer.map(|(lexicon, table)| {
                // The grammar's own imports may have another `Lexer`.
                let source = lexer::from_patterns(lexicon, table, &mut writer.vocabulary);
                format!(
                    "#[allow(missing_docs)]\n{}\n",
                    source.replacen("Lexer", "lexparse::Lexer", 1)
                )
            }));
            format!("    tokens {};\n", writer.vocabulary.type_name())
        }
    };
    // Writing the rules finds out what they need, which changes how they are written.
    let (rules, callers) = loop {
        let before = (
            writer.repeated.len(),
            writer.noted.len(),
            writer.tracks_gaps,
        );
        let written = writer.rules()?;
        if before
            == (
                writer.repeated.len(),
                writer.noted.len(),
                writer.tracks_gaps,
            )
        {
            break written;
        }
    };
    let (name, generics) = (&writer.own.grammar, angled(&writer.generics));
    let _ = write!(
        text,
        "lexparse::grammar! {{\n    /// The parser.\n    #[allow(unused, clippy::all)]\n    pub parser {name}{generics}{};\n",
        header.bounds
    );
    text.extend(
        writer
            .context_type()
            .map(|context| format!("    context {}: {context};\n", writer.context)),
    );
    text.extend(
        writer
            .can_fail
            .then(|| format!("    error {};\n", writer.failure())),
    );
    Ok(format!(
        "{text}{tokens}{rules}}}\n{callers}{}{}",
        writer.support(),
        comment(&header.comment, "")
    ))
}

/// The comment and each `#[cfg]` of `own`, and then `more`, as lines at `indent`.
fn attributes(own: &Attributes, more: &[String], indent: &str) -> String {
    let cfgs = own
        .cfgs
        .iter()
        .chain(more.iter().filter(|cfg| !own.cfgs.contains(cfg)));
    cfgs.fold(comment(&own.comment, indent), |text, cfg| {
        format!("{text}{indent}#[cfg({cfg})]\n")
    })
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, mut vocabulary: Vocabulary) -> Self {
        let header = &grammar.header;
        let alternatives = || grammar.rules.iter().flat_map(|rule| rule.alternatives());
        let actions = || alternatives().filter_map(|it| it.about.action.as_deref());
        let types = grammar
            .rules
            .iter()
            .flat_map(|rule| &rule.definitions)
            .filter_map(|it| it.head.value.as_deref());
        let declared = header
            .parameters
            .iter()
            .flat_map(|(name, value)| [name, value])
            .chain(&header.token)
            .chain(&header.error)
            .chain(&header.generics);
        let mut used = Names::default();
        for code in actions()
            .chain(types)
            .chain(declared.map(String::as_str))
            .chain([&*header.prelude, header.locations.type_name()])
        {
            rust::pieces(code).for_each(|(_, piece)| used.reserve(piece));
        }
        let (mut generics, mut parameters) = (header.generics.clone(), header.parameters.clone());
        let is_text = header.token.is_none();
        if is_text && !generics.iter().any(|name| name == "'input") {
            generics.insert(0, "'input".to_owned());
        }
        for (_, value) in &mut parameters {
            *value = types::name_lifetimes(value, || {
                generics.push(used.numbered("'borrow".to_owned()));
                generics[generics.len() - 1].clone()
            });
        }
        generics.sort_by_key(|name| !name.starts_with('\''));
        parameters.extend(
            (is_text && actions().flat_map(words).any(|word| word == "input"))
                .then(|| ("input".to_owned(), "&'input str".to_owned())),
        );
        let (can_fail, recovers) = (
            alternatives().any(|it| it.about.can_fail),
            grammar.uses(Symbol::Special(Special::Error)),
        );
        let types = Types::new(grammar);
        for (id, (terminal, first_use)) in grammar.terminals.entries().skip(1) {
            // A literal that only a condition sees is no token.
            if first_use.is_some() && !grammar.uses(Symbol::Token(id)) {
                vocabulary.variants[id].clear();
            }
            vocabulary.fields[id] = tokens::constant(grammar, id)
                .is_none()
                .then(|| types.of_terminal(id));
            if let (Terminal::Literal(text), None, false) =
                (terminal, &vocabulary.fields[id], is_text)
            {
                vocabulary.texts[id] = Some(text.clone());
            }
        }
        let uses_util = can_fail || recovers || header.error.is_some() || used.has("lalrpop_util");
        let exports_token = is_text && uses_util && !rust::mentions(&header.prelude, "Token");
        let mut fresh = |name: &str| used.numbered(name.to_owned());
        vocabulary.name = fresh(if exports_token { "Lexeme" } else { "Token" });
        let own = OwnNames {
            grammar: fresh("Grammar"),
            parameters: fresh("Parameters"),
            reading: fresh("Reading"),
            triple: fresh("Triple"),
            item: fresh("Item"),
            items: fresh("Items"),
            tokens: fresh("tokens"),
        };
        let mut taken = Names::without(RESERVED);
        let written = grammar
            .rules
            .entries()
            .filter(|(_, rule)| matches!(rule.shape, Shape::Written(..)));
        let names = written
            .map(|(id, rule)| (Symbol::Rule(id), rule_name(&rule.key, &mut taken)))
            .collect();
        let (context, gaps) = (fresh("cx"), Gaps::new(grammar));
        Self {
            grammar,
            vocabulary,
            types,
            gaps,
            own,
            context,
            generics,
            parameters,
            can_fail,
            recovers,
            uses_util,
            exports_token,
            names,
            taken,
            helpers: Vec::new(),
            repeated: HashSet::new(),
            tracks_gaps: false,
            noted: HashSet::new(),
        }
    }

    /// The type with which an action fails.
    fn failure(&self) -> String {
        format!(
            "lalrpop_util::ParseError{}",
            types::error_arguments(self.grammar)
        )
    }

    /// The name of the inline rule that gives a token or a group its value.
    fn helper(&mut self, symbol: Symbol) -> String {
        let name = self.names.entry(symbol).or_insert_with(|| {
            self.helpers.push(symbol);
            self.taken.numbered(match symbol {
                Symbol::Token(token) => snake_case(&self.vocabulary.variants[token], "") + "_token",
                _ => snake_case(&self.grammar.key(symbol), "a") + "_group",
            })
        });
        name.clone()
    }

    /// The predicates under which `symbol` exists.
    fn conditions(&self, symbol: Symbol, into: &mut BTreeSet<String>) {
        let mut each: Vec<&[String]> = Vec::new();
        match symbol {
            Symbol::Token(id) => {
                let conversions = self
                    .grammar
                    .header
                    .conversions
                    .iter()
                    .filter(|it| it.terminal == self.grammar.terminals[id].0);
                each.extend(conversions.map(|it| &*it.attributes.cfgs));
            }
            Symbol::Rule(id) => {
                let rule = &self.grammar.rules[id];
                each.extend(rule.definitions.iter().map(|it| &*it.head.attributes.cfgs));
                self.inherited(id, into);
            }
            Symbol::Special(_) => {}
        }
        match each[..] {
            [only] => into.extend(only.iter().cloned()),
            _ if each.iter().any(|cfgs| cfgs.is_empty()) || each.is_empty() => {}
            _ => {
                _ = into.insert(format!(
                    "any({})",
                    each.iter()
                        .map(|cfgs| format!("all({})", cfgs.join(", ")))
                        .collect::<Vec<_>>()
                        .join(", ")
                ))
            }
        }
    }

    /// The predicates under which the arguments or the parts of the rule `id` exist.
    fn inherited(&self, id: RuleId, into: &mut BTreeSet<String>) {
        let rule = &self.grammar.rules[id];
        match &rule.shape {
            Shape::Written(_, arguments) => arguments
                .iter()
                .for_each(|&symbol| self.conditions(symbol, into)),
            _ => rule
                .symbols()
                .for_each(|symbol| self.conditions(symbol, into)),
        }
    }

    /// The rules, and the types by which callers reach them.
    fn rules(&mut self) -> Result<(String, String), Diagnostic> {
        let (mut text, mut callers) = (String::new(), String::new());
        let written = self
            .grammar
            .rules
            .entries()
            .filter(|(_, rule)| matches!(rule.shape, Shape::Written(..)));
        for (id, _) in written {
            text += &self.rule(id, &mut callers)?;
        }
        let mut done = 0;
        while let Some(&symbol) = self.helpers.get(done) {
            if let Symbol::Token(token) = symbol {
                let mut cfgs = BTreeSet::new();
                self.conditions(symbol, &mut cfgs);
                let cfgs = attributes(&Attributes::default(), &Vec::from_iter(cfgs), "    ");
                let (name, value) = (&self.names[&symbol], self.types.of_terminal(token));
                let code = tokens::constant(self.grammar, token).unwrap_or_default();
                let _ = write!(
                    text,
                    "\n{cfgs}    #[inline]\n    {name} -> {value} {{ {} => {code} }}\n",
                    self.vocabulary.symbol(token)
                );
            } else if let Symbol::Rule(id) = symbol {
                text += &self.rule(id, &mut callers)?;
            }
            done += 1;
        }
        Ok((text, callers))
    }

    fn rule(&mut self, id: RuleId, callers: &mut String) -> Result<String, Diagnostic> {
        let (mut text, mut cfgs) = (String::new(), BTreeSet::new());
        self.inherited(id, &mut cfgs);
        let (cfgs, name) = (Vec::from_iter(cfgs), self.names[&Symbol::Rule(id)].clone());
        for definition in &self.grammar.rules[id].definitions {
            if definition.alternatives.is_empty() {
                let message = format!(
                    "`{}` has no alternatives, so it never matches",
                    self.grammar.rules[id].key
                );
                let error = Diagnostic::error(definition.head.location, message);
                return Err(error.help("remove it, and the alternatives that use it"));
            }
            let (head, value) = (&definition.head, self.types.declared(id, definition)?);
            let is_entry = !head.visibility.is_empty() && head.parameters.is_empty();
            let visibility = if is_entry {
                format!("{} ", head.visibility)
            } else {
                String::new()
            };
            let inline = if head.attributes.is_inline {
                "    #[inline]\n"
            } else {
                ""
            };
            let arrow = if value == "()" {
                String::new()
            } else {
                format!(" -> {value}")
            };
            let _ = writeln!(
                text,
                "\n{}{inline}    {visibility}{name}{arrow} {{",
                attributes(&head.attributes, &cfgs, "    ")
            );
            for alternative in &definition.alternatives {
                text += &attributes(&alternative.about.attributes, &[], "        ");
                let _ = writeln!(
                    text,
                    "        {},",
                    self.alternative(alternative, &value, id)
                );
            }
            text += "    }\n";
            if is_entry {
                *callers += &self.caller(head, &name, &value);
            }
        }
        Ok(text)
    }
}
