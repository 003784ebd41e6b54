//! The stages in which a parser macro expands. Each hands the grammar on to the next as it came.
//!
//! | Stage | Learns |
//! |---|---|
//! | [`grammar`], [`derive_parser`], [`syntax`] | What the user wrote |
//! | [`conditions`], then [`configure`] | Which of its `cfg`s hold, if it has any |
//! | The token enum's hidden macro, found by place or else by [`import`] | The vocabulary |
//! | [`generate`] | Nothing more: it writes the parser |

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Data, DeriveInput, Item, ItemMod};

use crate::emit::lookup;
use crate::emit::parser::declaration;
use crate::parser::expand;
use crate::syntax::nesting::{check_nesting, read};
use crate::syntax::parser::{
    Detail, ParserSyntax, read_block, read_derive, read_module, strip_module,
};
use crate::syntax::vocabulary::Vocabulary;
use crate::syntax::{cfg, fragments};

/// A grammar between two stages: `(library) form { input } { arguments }`.
struct Request {
    library: TokenStream,
    form: Form,
    input: TokenStream,
    arguments: TokenStream,
}

#[derive(Clone, Copy)]
enum Form {
    Block,
    Derive,
    Module,
}

/// The first stage of `grammar!`. Its input is `(library) grammar…`.
pub fn grammar(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let library = contents(trees.next());
    let block: TokenStream = trees.collect();
    if let Err(error) = check_nesting(&block) {
        return error.into_compile_error();
    }
    let block = fragments::protect(block);
    let syntax = read_block(block.clone(), Detail::Outline);
    let declaration = declaration(&syntax);
    let rest = Request::new(library, Form::Block, block).begin(&syntax);
    quote!(#declaration #rest)
}

/// The first stage of `#[derive(Parser)]`.
pub fn derive_parser(input: TokenStream) -> TokenStream {
    match fragments::read::<DeriveInput>(input) {
        Ok(item) => {
            let syntax = read_derive(&item);
            Request::new(library(&syntax), Form::Derive, item.into_token_stream()).begin(&syntax)
        }
        Err(error) => error.into_compile_error(),
    }
}

/// The first stage of `#[syntax]`.
pub fn syntax(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let mut module = match check_nesting(&arguments).and_then(|()| fragments::read(input.clone())) {
        Ok(Item::Mod(module)) if module.content.is_some() => module,
        Ok(_) => {
            let message = "`#[syntax]` goes on a module with its contents: `mod ast { … }`";
            let error = syn::Error::new(Span::call_site(), message).into_compile_error();
            return quote!(#error #input);
        }
        Err(error) => return error.into_compile_error(),
    };
    let arguments = fragments::protect(arguments);
    let syntax = read_module(arguments.clone(), &module);
    // The module's functions need not be read a second time.
    let mut types = module.clone();
    if let Some((_, items)) = &mut types.content {
        items.retain(|item| !matches!(item, Item::Fn(_) | Item::Impl(_) | Item::Mod(_)));
    }
    let request = Request::new(library(&syntax), Form::Module, types.into_token_stream());
    let rest = Request {
        arguments,
        ..request
    }
    .begin(&syntax);
    strip_module(&mut module, syntax.options.nodes.is_some());
    if let Some((_, items)) = &mut module.content {
        items.push(Item::Verbatim(rest));
    }
    module.into_token_stream()
}

/// The derive on the enum of conditions. It defines a macro of the enum's name, which adds the
/// variants that are left to a call.
pub fn conditions(input: TokenStream) -> TokenStream {
    let Ok(DeriveInput {
        ident,
        data: Data::Enum(data),
        ..
    }) = syn::parse2(input)
    else {
        return TokenStream::new();
    };
    let holding = data.variants.iter().map(|it| &it.ident);
    quote! {
        macro_rules! #ident {
            (($($callback:tt)*) $($rest:tt)*) => { $($callback)*! { [#(#holding)*] $($rest)* } };
        }
    }
}

/// Applies the `cfg`s. Its input is `[variants] request`.
pub fn configure(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let holding: Vec<_> = contents(trees.next())
        .into_iter()
        .map(|it| it.to_string())
        .collect();
    let mut request = Request::read(trees);
    let conditions = request.conditions().into_iter().enumerate();
    let holding = conditions.filter(|(index, _)| holding.contains(&variant(*index).to_string()));
    let holding: Vec<_> = holding
        .map(|(_, condition)| condition.to_string())
        .collect();
    for tokens in [&mut request.input, &mut request.arguments] {
        *tokens = cfg::settle(tokens.clone(), &mut |it| holding.contains(&it.to_string()));
    }
    request.with_syntax(Detail::Outline, |syntax| request.find_tokens(syntax))
}

/// Finds the token enum by its name, having been called in place of its hidden macro.
pub fn import(input: TokenStream) -> TokenStream {
    let request = Request::read(input.into_iter().skip(1));
    request.with_syntax(Detail::Outline, |syntax| request.import_tokens(syntax))
}

/// The last stage. Its input is `{ vocabulary } request`. When there is no hidden macro to call,
/// this is called in its place, with parentheses first.
pub fn generate(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let vocabulary = trees.next().filter(
        |first| matches!(first, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace),
    );
    let vocabulary = vocabulary.map(|it| syn::parse2::<Vocabulary>(contents(Some(it))));
    let request = Request::read(trees);
    request.with_syntax(Detail::Full, |syntax| match vocabulary.transpose() {
        Ok(vocabulary) => expand(syntax, vocabulary.as_ref(), &request.library),
        Err(error) => error.into_compile_error(),
    })
}

impl Request {
    fn new(library: TokenStream, form: Form, input: TokenStream) -> Self {
        let arguments = TokenStream::new();
        Self {
            library,
            form,
            input,
            arguments,
        }
    }

    fn read(mut trees: impl Iterator<Item = TokenTree>) -> Self {
        let library = contents(trees.next());
        let form = match trees.next().map(|form| form.to_string()).as_deref() {
            Some("derive") => Form::Derive,
            Some("module") => Form::Module,
            _ => Form::Block,
        };
        let (input, arguments) = (contents(trees.next()), contents(trees.next()));
        Self {
            library,
            form,
            input,
            arguments,
        }
    }

    fn with_syntax(
        &self,
        detail: Detail,
        then: impl FnOnce(&ParserSyntax) -> TokenStream,
    ) -> TokenStream {
        let input = self.input.clone();
        let syntax = match self.form {
            Form::Block => Ok(read_block(input, detail)),
            Form::Derive => read(input).map(|item| read_derive(&item)),
            Form::Module => {
                read::<ItemMod>(input).map(|it| read_module(self.arguments.clone(), &it))
            }
        };
        syntax.map_or_else(syn::Error::into_compile_error, |syntax| then(&syntax))
    }

    /// The path of the hidden macro `name`.
    fn stage(&self, name: &str) -> TokenStream {
        let (library, name) = (&self.library, format_ident!("{name}"));
        quote!(#library::__private::#name)
    }

    /// The input of a macro that is to call `stage` with what it knows, and then this request.
    fn to(&self, stage: &TokenStream) -> TokenStream {
        let Self {
            library,
            input,
            arguments,
            ..
        } = self;
        let form = match self.form {
            Form::Block => quote!(block),
            Form::Derive => quote!(derive),
            Form::Module => quote!(module),
        };
        quote!((#stage) (#library) #form { #input } { #arguments })
    }

    fn conditions(&self) -> Vec<TokenStream> {
        let Self {
            input, arguments, ..
        } = self;
        cfg::conditions(&quote!(#input #arguments))
    }

    fn begin(&self, syntax: &ParserSyntax) -> TokenStream {
        let conditions = self.conditions();
        if conditions.is_empty() {
            return self.find_tokens(syntax);
        }
        // A grammar inside an action must not shadow the macro of the grammar around it.
        let mut hasher = DefaultHasher::new();
        let nodes = &syntax.options.nodes;
        quote!(#nodes #(#conditions)*).to_string().hash(&mut hasher);
        let name = format_ident!("__Conditions{:016x}", hasher.finish());
        let variants = (0..conditions.len()).map(variant);
        let (derive, arguments) = (self.stage("Conditions"), self.to(&self.stage("configure")));
        let conditions = quote! {
            #[derive(#derive)]
            #[allow(dead_code)]
            enum #name { #(#[cfg(#conditions)] #variants),* }
        };
        match nodes {
            Some(_) => quote!(#conditions #name! { #arguments }),
            None => quote!(const _: () = { #conditions const _: () = { #name! { #arguments } }; };),
        }
    }

    fn find_tokens(&self, syntax: &ParserSyntax) -> TokenStream {
        let (generate, alias) = (self.stage("generate"), last_stage());
        // The module of typed nodes must land in the user's scope, so no stage may open another.
        if syntax.options.nodes.is_some() {
            let path = syntax.options.derived_tokens().map(lookup::in_scope);
            let (call, arguments) = (path.unwrap_or(generate.clone()), self.to(&generate));
            return quote!(#call! { #arguments });
        }
        // The arguments of `#[syntax]` are written outside the module that they are resolved in.
        let path = (syntax.options.derived_tokens()).filter(|_| !matches!(self.form, Form::Module));
        let nearby =
            path.and_then(|it| lookup::by_place(it, &self.stage("import"), &self.to(&alias)));
        let call = nearby.unwrap_or_else(|| self.import_tokens(syntax));
        quote! {
            #[allow(unused_imports)]
            const _: () = {
                use #generate as #alias;
                #call
            };
        }
    }

    fn import_tokens(&self, syntax: &ParserSyntax) -> TokenStream {
        let (generate, arguments) = (last_stage(), self.to(&last_stage()));
        match syntax.options.derived_tokens() {
            Some(path) => lookup::by_name(path, &self.stage("generate"), &arguments),
            None => quote!(const _: () = { #generate! { #arguments } };),
        }
    }
}

/// The name by which [`generate`] is called. rustc's messages give it as the origin of our code.
fn last_stage() -> TokenStream {
    quote!(lexparse)
}

fn variant(condition: usize) -> Ident {
    format_ident!("Condition{condition}")
}

fn library(syntax: &ParserSyntax) -> TokenStream {
    (syntax.options.library.as_ref()).map_or(quote!(::lexparse), ToTokens::to_token_stream)
}

fn contents(tree: Option<TokenTree>) -> TokenStream {
    match tree {
        Some(TokenTree::Group(group)) => group.stream(),
        _ => TokenStream::new(),
    }
}
