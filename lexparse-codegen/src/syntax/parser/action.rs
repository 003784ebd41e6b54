//! The user's code in an action: what it takes, which spans it asks for, and whether it can fail.

use lexparse_core::ebnf::SpanOf;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Attribute, Ident, Pat, Type};

use crate::syntax::tokens::{each_level, ends_in_path, is_punct, rewrite};

/// Macros that are known not to `return`. Any other might, as `bail!` does.
const PLAIN_MACROS: [&str; 8] = [
    "vec",
    "format",
    "matches",
    "panic",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
];

/// An action, ready to be the body of a function.
pub struct ActionCode {
    /// The pattern for each value.
    pub patterns: Vec<Pat>,
    /// The spans that it takes, each under [`ActionCode::span_name`].
    pub spans: Vec<SpanOf>,
    /// The bindings that `span!` names, which count as used.
    pub spanned: Vec<Ident>,
    /// The code, with no `span!` left.
    pub body: TokenStream,
    /// Whether it may return the grammar's error.
    pub can_fail: bool,
    /// Whether it has an `error!`, and so takes [`ActionCode::caught_name`] before its values.
    pub catches: bool,
    /// The user's lint levels.
    pub lints: Vec<Attribute>,
}

impl ActionCode {
    /// The variable that holds the span at `index`.
    pub fn span_name(index: usize) -> Ident {
        format_ident!("__span{index}", span = Span::mixed_site())
    }

    /// The variable that holds the errors which `error` symbols stand for.
    pub fn caught_name() -> Ident {
        Ident::new("__caught", Span::mixed_site())
    }

    /// `errors` are the bindings of `error` symbols.
    pub(super) fn new(
        patterns: Vec<Pat>,
        errors: &[&Pat],
        body: &TokenStream,
        has_error_type: bool,
    ) -> syn::Result<Self> {
        let (mut uses_span, mut can_return) = (false, false);
        each_level(body.clone(), &mut |trees| {
            for (at, tree) in trees.iter().enumerate() {
                let is_span = request(&trees[..at], &trees[at..], errors).is_some();
                uses_span |= is_span;
                can_return |= !is_span && may_return(tree, &trees[at + 1..]);
            }
        });
        let can_fail = has_error_type && can_return;
        let mut code = Self {
            patterns,
            spans: Vec::from_iter(can_fail.then_some(SpanOf::Alternative)),
            spanned: Vec::new(),
            body: body.clone(),
            can_fail,
            catches: false,
            lints: Vec::new(),
        };
        if uses_span {
            code.replace_spans(errors)?;
        }
        Ok(code)
    }

    fn replace_spans(&mut self, errors: &[&Pat]) -> syn::Result<()> {
        let mut error = None;
        self.body = rewrite(self.body.clone(), &mut |written, rest| {
            let (argument, is_error) = match request(written, rest, errors) {
                Some(Request::Span(argument)) => (argument, false),
                Some(Request::Error(name)) => (Some(name), true),
                None => return 0,
            };
            self.catches |= is_error;
            match self.span_index(argument) {
                Ok(index) => {
                    let span = Span::mixed_site().located_at(rest[0].span());
                    let mut name = Self::span_name(index);
                    name.set_span(span);
                    let caught = Self::caught_name();
                    written.extend(match is_error {
                        true => quote_spanned!(span=> #caught.at(#name)),
                        false => quote_spanned!(span=> #name.range()),
                    });
                }
                Err(unknown) => error = Some(unknown),
            }
            3
        });
        error.map_or(Ok(()), Err)
    }

    fn span_index(&mut self, argument: Option<Ident>) -> syn::Result<usize> {
        let mut wanted = SpanOf::Alternative;
        if let Some(name) = argument {
            let Some(parameter) = self.patterns.iter().position(|it| binds(it, &name)) else {
                let message =
                    format!("`span!` takes a binding of this alternative, and `{name}` is none");
                return Err(syn::Error::new(name.span(), message));
            };
            wanted = SpanOf::Parameter(parameter);
            self.spanned.push(name);
        }
        let known = self.spans.iter().position(|&span| span == wanted);
        Ok(known.unwrap_or_else(|| {
            self.spans.push(wanted);
            self.spans.len() - 1
        }))
    }
}

/// rustc would refuse a `?` in a grammar with no error type too, but could not say what to do.
/// It is left to rustc where it may belong to a closure, or suit the rule's own type.
pub(super) fn refuse_question_mark(body: &TokenStream, value: Option<&Type>) -> syn::Result<()> {
    let mut trees = body
        .clone()
        .into_iter()
        .take_while(|tree| !is_punct(Some(tree), '|'));
    let Some(mark) = trees.find(|tree| is_punct(Some(tree), '?')) else {
        return Ok(());
    };
    let value = value.to_token_stream().to_string();
    if value.contains("Option") || value.contains("Result") {
        return Ok(());
    }
    let message = "to use `?` in an action, declare what it can fail with: `error MyError;`";
    Err(syn::Error::new(mark.span(), message))
}

/// A macro that we expand ourselves.
enum Request {
    /// `span!()` or `span!(binding)`.
    Span(Option<Ident>),
    /// `error!(binding)`.
    Error(Ident),
}

/// The request at the start of `rest`, if there is one. With a path or with other arguments it is
/// someone else's macro, such as those of `tracing`.
fn request(before: &[TokenTree], rest: &[TokenTree], errors: &[&Pat]) -> Option<Request> {
    let [
        TokenTree::Ident(name),
        bang,
        TokenTree::Group(arguments),
        ..,
    ] = rest
    else {
        return None;
    };
    if !is_punct(Some(bang), '!') || ends_in_path(before) {
        return None;
    }
    let argument = || syn::parse2::<Option<Ident>>(arguments.stream()).ok();
    if name == "error" {
        return argument()?
            .filter(|it| errors.iter().any(|pattern| binds(pattern, it)))
            .map(Request::Error);
    }
    (name == "span").then(argument)?.map(Request::Span)
}

fn may_return(tree: &TokenTree, after: &[TokenTree]) -> bool {
    match (tree, after) {
        (TokenTree::Ident(name), [bang, TokenTree::Group(arguments), ..])
            if is_punct(Some(bang), '!') && arguments.delimiter() != Delimiter::None =>
        {
            !PLAIN_MACROS.iter().any(|plain| name == plain)
        }
        (TokenTree::Ident(name), _) => name == "return",
        _ => is_punct(Some(tree), '?'),
    }
}

fn binds(pattern: &Pat, name: &Ident) -> bool {
    let mut found = false;
    each_level(pattern.to_token_stream(), &mut |trees| {
        found |= trees
            .iter()
            .any(|it| matches!(it, TokenTree::Ident(other) if other == name));
    });
    found
}
