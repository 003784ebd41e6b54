//! The kinds of a grammar's nodes, and the views of them.

use lexparse_core::ebnf::{DefinitionId, Lowered};
use lexparse_core::grammar::Symbol;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::sorted::{SortedMap, SortedSet};
use proc_macro2::{Ident, Span};
use syn::Attribute;
use syn::ext::IdentExt;

use super::bindings::{Automata, BindingId, Content, stand_ins};
use crate::syntax::parser::{Outline, ParserSyntax};
use crate::syntax::tokens::can_be_raw;

/// The names that the module has for itself, or that no type can have.
const RESERVED: [&str; 3] = ["Kind", "TokenKind", "Self"];

lexparse_core::id_type! {
    /// A rule, in the order of the rules, and then each `#[kind]`.
    pub(super) struct KindId;
}

pub(super) struct Kind<'a> {
    /// As it is written.
    pub name: &'a Ident,
    /// Of its variant and its view.
    pub type_name: Ident,
    pub docs: Vec<&'a Attribute>,
    pub is_rule: bool,
    /// The kinds that its view takes. An inline rule has none.
    pub members: SortedSet<KindId>,
    pub contents: SortedMap<BindingId, Content>,
}

pub(super) struct Kinds<'a> {
    pub all: IdVec<KindId, Kind<'a>>,
    /// The kind and the first step of each production.
    pub productions: Vec<(Option<KindId>, usize)>,
    pub entries: Vec<KindId>,
    /// The accessor of each binding, from the first.
    accessors: Vec<Ident>,
    pub errors: Vec<syn::Error>,
}

impl<'a> Kinds<'a> {
    pub fn new(
        syntax: &'a ParserSyntax,
        outlines: &[Outline<'a>],
        lowered: &Lowered,
        automata: &mut Automata,
    ) -> Self {
        let rules = syntax.rules.iter().enumerate();
        let entries = rules.filter(|(_, rule)| rule.entry.is_some());
        let mut kinds = Self {
            all: IdVec::default(),
            productions: Vec::new(),
            entries: entries.map(|(index, _)| KindId::new(index)).collect(),
            accessors: Vec::new(),
            errors: Vec::new(),
        };
        for rule in &syntax.rules {
            kinds.add(&rule.name, &rule.attributes.public, true);
        }
        let mut last = None;
        for (id, production) in lowered.grammar.productions.entries() {
            let definition = lowered.definitions[production.rule];
            let outline = Outline::at(outlines, production.location);
            let (Some(definition), Some(outline), false) =
                (definition, outline, production.is_transparent)
            else {
                kinds.productions.push((None, 0));
                continue;
            };
            // The productions of an alternative come together, and share its tails.
            let is_new = last.replace((production.rule, outline.location))
                != Some((production.rule, outline.location));
            if is_new {
                automata.contents.clear();
            }
            let kind = kinds.kind_of(outline, definition);
            let bindings = outline
                .bindings
                .iter()
                .map(|it| Some(kinds.binding((*it)?)));
            let bindings: Vec<_> = bindings.collect();
            let is_bound = bindings.iter().any(Option::is_some);
            let start = is_bound.then(|| automata.production(id, &bindings).0);
            kinds.productions.push((Some(kind), start.unwrap_or(0)));
            for (&binding, content) in &automata.contents {
                let known = kinds.all[kind].contents.get_or(binding, Content::default());
                known.add(content);
            }
        }
        kinds.find_members(lowered);
        kinds
    }

    fn add(&mut self, name: &'a Ident, docs: &'a [Attribute], is_rule: bool) -> KindId {
        let mut type_name = type_name(name);
        if let Some(other) = self.all.iter().find(|it| it.type_name == type_name) {
            let message = format!(
                "`{name}` and `{}` would both have the view `{type_name}`; rename one",
                other.name
            );
            self.errors.push(syn::Error::new(name.span(), message));
            type_name = quote::format_ident!("{type_name}{}", self.all.len());
        }
        self.all.push(Kind {
            name,
            type_name,
            docs: docs.iter().filter(|it| it.path().is_ident("doc")).collect(),
            is_rule,
            members: SortedSet::default(),
            contents: SortedMap::default(),
        })
    }

    fn kind_of(&mut self, outline: &Outline<'a>, definition: DefinitionId) -> KindId {
        let Some(name) = outline.kind else {
            return KindId::new(definition.index());
        };
        let known = (self.all.entries()).find(|(_, it)| !it.is_rule && it.name == name);
        let known = known.map(|(id, _)| id);
        known.unwrap_or_else(|| self.add(name, outline.docs, false))
    }

    fn binding(&mut self, name: &Ident) -> BindingId {
        let accessor = accessor(name);
        let index = self.accessors.iter().position(|it| *it == accessor);
        BindingId(index.map_or_else(
            || {
                self.accessors.push(accessor);
                self.accessors.len()
            },
            |index| index + 1,
        ))
    }

    fn find_members(&mut self, lowered: &Lowered) {
        for id in self.all.ids() {
            let is_own = |(_, it): &(_, &Option<DefinitionId>)| {
                self.all[id].is_rule && it.is_some_and(|it| it.index() == id.index())
            };
            let own = lowered.definitions.entries().filter(is_own).map(|it| it.0);
            let rules = stand_ins(lowered, own).into_iter();
            let productions = rules.flat_map(|it| &lowered.grammar.rules[it].productions);
            let kinds = productions.filter_map(|it| self.productions[it.index()].0);
            let is_own_kind = !self.all[id].is_rule || self.entries.contains(&id);
            self.all[id].members = kinds.chain(is_own_kind.then_some(id)).collect();
        }
    }

    /// The accessors of the view of `kind`, each with its binding and what that can have.
    pub fn accessors(&self, kind: &Kind) -> impl Iterator<Item = (&Ident, BindingId, Content)> {
        let mut all = SortedMap::<_, Content>::default();
        for (binding, content) in (kind.members.iter()).flat_map(|&it| &*self.all[it].contents) {
            all.get_or(*binding, Content::default()).add(content);
        }
        (all.into_iter())
            .map(|(binding, content)| (&self.accessors[binding.0 - 1], binding, content))
    }

    /// The view that takes all of `content`, if one of its rules has such a one.
    pub fn view_of(&self, content: &Content, lowered: &Lowered) -> Option<&Kind<'a>> {
        let views = content.symbols.iter().map(|symbol| match *symbol {
            Symbol::Rule(rule) => {
                let index = lowered.definitions[rule]?.index();
                self.all.get(index).filter(|it| it.is_rule)
            }
            Symbol::Terminal(_) => None,
        });
        let views = views.collect::<Option<Vec<_>>>()?;
        let is_widest = |view: &&Kind| {
            views
                .iter()
                .all(|it| it.members.iter().all(|it| view.members.contains(it)))
        };
        views.iter().copied().find(is_widest)
    }
}

/// `if_statement` as `IfStatement`.
fn type_name(name: &Ident) -> Ident {
    let name = name.unraw().to_string();
    let words = name.split('_').flat_map(|word| {
        let mut letters = word.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(letters)
    });
    let mut name: String = words.collect();
    if RESERVED.contains(&&*name) {
        name += "Node";
    } else if !name.starts_with(char::is_alphabetic) {
        name.insert_str(0, "Node");
    }
    Ident::new(&name, Span::call_site())
}

/// The name of a binding, without the underscore that says that its action does not use it.
fn accessor(binding: &Ident) -> Ident {
    let name = binding.unraw().to_string();
    let short = name.trim_start_matches('_');
    let mut spellings = [short.to_owned(), format!("r#{short}")].into_iter();
    let is_name = short.starts_with(char::is_alphabetic) && can_be_raw(short);
    let parsed = spellings.find_map(|it| is_name.then(|| syn::parse_str(&it).ok())?);
    parsed.unwrap_or_else(|| Ident::new(&name, Span::call_site()))
}
