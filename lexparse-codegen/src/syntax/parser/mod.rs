//! The three ways to write a grammar, read into one syntax tree and then into the core's model.
//!
//! Reading never stops at an error. What could be read is kept, so that the parser's type and
//! entry points exist even when the grammar is wrong.
//!
//! | File | Reads |
//! |---|---|
//! | `block` | `grammar! { … }` |
//! | `items` | `#[derive(Parser)]` and `#[syntax]`, with `fields` for their constructors and `module` for the items |
//! | `options` | What both declare: tokens, precedence and so on, with `mapping` for the body of `tokens` |
//! | `alternative`, `attributes`, `code` | What is inside a rule |
//! | `nodes` | What typed nodes are made from |
//! | `resolve` | Names into ids, with `terminals` for tokens and `action` for Rust code |

mod action;
mod alternative;
mod attributes;
mod block;
mod code;
mod fields;
mod items;
mod mapping;
mod module;
mod nodes;
mod options;
mod resolve;
mod suggest;
mod terminals;

pub use action::ActionCode;
pub use attributes::Attributes;
pub use block::{Detail, read_block};
pub use items::{read_derive, read_module};
pub use mapping::Mapping;
pub use module::strip_module;
pub use nodes::Outline;
pub use options::{Backend, Options};
pub use resolve::{Reference, Resolved, WrittenType, resolve, resolve_partly};

use proc_macro2::{Span, TokenStream};
use syn::{Generics, Ident, Pat, Type, Visibility};

use super::locations::Extent;

/// A grammar as written.
#[derive(Default)]
pub struct ParserSyntax {
    /// The type that `grammar!` declares. The other forms use the user's own types.
    pub declared: Option<Declared>,
    /// The lifetimes and type parameters that rules may use.
    pub generics: Generics,
    /// The declarations.
    pub options: Options,
    /// The attributes that apply to the whole grammar.
    pub attributes: Attributes,
    /// The rules.
    pub rules: Vec<RuleSyntax>,
    /// A mapped enum from beside the module of `#[syntax]`, which its patterns name too.
    pub import: Option<Ident>,
    /// What could not be read.
    pub errors: Vec<syn::Error>,
}

impl ParserSyntax {
    /// The errors in the Rust of actions, which do not keep a parser from being generated.
    pub fn action_errors(&self) -> impl Iterator<Item = syn::Error> {
        let alternatives = self.rules.iter().flat_map(|it| &it.alternatives);
        alternatives.filter_map(|it| it.action.as_ref()?.fault.clone())
    }
}

/// `pub parser Name`.
pub struct Declared {
    /// Its visibility.
    pub visibility: Visibility,
    /// Its name.
    pub name: Ident,
}

/// A rule as written.
pub struct RuleSyntax {
    /// Its attributes.
    pub attributes: Attributes,
    /// How users reach it, if it is an entry point.
    pub entry: Option<Entry>,
    /// Its name.
    pub name: Ident,
    /// Its parameters.
    pub parameters: Vec<Ident>,
    /// The type of its value.
    pub value: Option<Type>,
    alternatives: Vec<AlternativeSyntax>,
}

/// The function that returns a rule's parser.
pub struct Entry {
    /// Its visibility.
    pub visibility: Visibility,
    /// The type that has it.
    pub owner: Ident,
    /// That type's generics.
    pub generics: Generics,
    /// Its name.
    pub method: Ident,
}

struct AlternativeSyntax {
    attributes: Attributes,
    elements: Vec<(Option<Pat>, SymbolSyntax)>,
    extent: Extent,
    action: Option<ActionSyntax>,
}

struct SymbolSyntax {
    form: SymbolForm,
    extent: Extent,
}

enum SymbolForm {
    Token(TokenName),
    /// A parameter, a rule or a variant, with any arguments.
    Name(Ident, Vec<SymbolSyntax>),
    Optional(Box<SymbolSyntax>),
    ZeroOrMore(Box<SymbolSyntax>),
    OneOrMore(Box<SymbolSyntax>),
    Group(Vec<Vec<SymbolSyntax>>),
    /// `_:symbol`.
    Dropped(Box<SymbolSyntax>),
}

/// A token, or where precedence is meant, a level.
#[derive(Clone)]
enum TokenName {
    Text(String, Span),
    /// Text in a raw string, which is a pattern in LALRPOP.
    Raw(String, Span),
    Ident(Ident),
}

struct ActionSyntax {
    takes: Takes,
    body: TokenStream,
    extent: Extent,
    /// Why the body is no expression. It then has the error in it, for rustc to report.
    fault: Option<syn::Error>,
}

/// How an action names its values.
enum Takes {
    Bindings,
    Closure(Vec<Pat>),
    Fields(Vec<Pat>),
}
