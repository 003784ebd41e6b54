//! Which group of a pattern fills which field of its variant.

use std::fmt::Write;

use lexparse_core::lexer::Pattern;
use lexparse_core::lexer::hir::{Capture, Hir, HirKind, Look};
use lexparse_core::sorted::Order;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{GenericArgument, Member, PathArguments, Type};

use crate::syntax::fragments::ungrouped;
use crate::syntax::locations::Extent;

/// What the runtime needs to fill a variant's fields.
#[derive(Clone)]
pub struct Captures {
    /// The pattern, with only the groups that fill a field. An assertion at the edge of a token may
    /// fail on that token alone, so a pattern that has any is followed by one that has none.
    pub patterns: Vec<String>,
    /// The group of each field.
    pub fields: Vec<FieldGroup>,
}

/// The group that fills one field.
#[derive(Clone)]
pub struct FieldGroup {
    /// Its place among the groups of [`Captures::patterns`].
    pub index: usize,
    /// The type that its text converts to.
    pub ty: Type,
    /// Whether the field is an `Option` of that type.
    pub is_optional: bool,
}

struct Group<'a> {
    capture: &'a Capture,
    always_matches: bool,
}

impl Captures {
    /// How the pattern at `span` fills `fields`, unless its whole text does.
    pub(super) fn new(
        pattern: &Pattern,
        fields: &[(Member, Type)],
        span: Span,
    ) -> syn::Result<Option<Self>> {
        let (hir, mut groups) = (pattern.hir(), Vec::new());
        collect(hir, true, &mut groups);
        let takes_all = match fields {
            [] | [(Member::Unnamed(_), _)] => true,
            // Without the feature, names in a pattern mean nothing.
            [_] if !cfg!(feature = "captures") => true,
            [(member, _)] => match groups.iter().find(|it| it.is_called(member)) {
                Some(own) => matches!(hir.kind(), HirKind::Capture(all) if all == own.capture),
                None => !groups.iter().any(Group::has_name),
            },
            _ => false,
        };
        if takes_all {
            return Ok(None);
        }
        let chosen = choose(groups, fields).map_err(|message| syn::Error::new(span, message))?;
        let mut kept: Vec<_> = chosen.iter().map(|it| it.capture.index).collect();
        kept.order();
        let fields = fields.iter().zip(&chosen).map(|((_, ty), group)| {
            let inner = inside_option(ty);
            if inner.is_none() && !group.always_matches {
                let message =
                    "the group for this field may not match, so the field must be an `Option`";
                return Err(Extent::of(ty).error(message));
            }
            Ok(FieldGroup {
                index: kept.partition_point(|&index| index < group.capture.index),
                ty: inner.unwrap_or(ty).clone(),
                is_optional: inner.is_some(),
            })
        });
        let fields = fields.collect::<syn::Result<_>>()?;
        let has_assertions = !hir.properties().look_set().is_empty();
        let spellings = has_assertions.then_some(true).into_iter().chain([false]);
        let patterns = spellings.map(|asserts| {
            let mut text = String::new();
            print(hir, &kept, asserts, &mut text);
            text + r"\z"
        });
        let patterns = patterns.collect();
        Ok(Some(Self { patterns, fields }))
    }
}

impl Group<'_> {
    fn has_name(&self) -> bool {
        self.capture.name.is_some()
    }

    fn is_called(&self, member: &Member) -> bool {
        matches!((member, &self.capture.name), (Member::Named(field), Some(name)) if field.unraw() == name)
    }
}

fn collect<'a>(hir: &'a Hir, mut always_matches: bool, groups: &mut Vec<Group<'a>>) {
    match hir.kind() {
        HirKind::Capture(capture) => groups.push(Group {
            capture,
            always_matches,
        }),
        HirKind::Repetition(repeat) => always_matches &= repeat.min > 0,
        HirKind::Alternation(_) => always_matches = false,
        _ => {}
    }
    for inner in hir.kind().subs() {
        collect(inner, always_matches, groups);
    }
}

/// The group of each field. Where some groups have names, the others only hold things together.
fn choose<'a>(
    mut groups: Vec<Group<'a>>,
    fields: &[(Member, Type)],
) -> Result<Vec<Group<'a>>, String> {
    let has_names = groups.iter().any(Group::has_name);
    if has_names && matches!(fields[0].0, Member::Named(_)) {
        groups.retain(Group::has_name);
        let fills = |group: &Group| fields.iter().any(|(member, _)| group.is_called(member));
        if let Some(extra) = groups.iter().find(|it| !fills(it)) {
            let name = extra.capture.name.as_deref().unwrap_or_default();
            return Err(format!(
                "the variant has no field for the group `{name}`\n\n\
                 help: give the group the name of a field, or write it `(?:...)`"
            ));
        }
        let take = |(member, _): &(Member, Type)| {
            let position = groups.iter().position(|it| it.is_called(member));
            position.map(|it| groups.remove(it)).ok_or_else(|| {
                let name = quote::quote!(#member).to_string().replace("r#", "");
                format!("no group fills the field `{name}`\n\nhelp: write `(?<{name}>...)` in the pattern")
            })
        };
        return fields.iter().map(take).collect();
    }
    let (found, wanted) = (groups.len(), fields.len());
    if has_names && found != wanted {
        groups.retain(Group::has_name);
    }
    if groups.len() != wanted {
        let plural = if found == 1 { "" } else { "s" };
        return Err(format!(
            "this pattern has {found} group{plural}, but the variant has {wanted} fields\n\n\
             help: write one `(...)` for each field and `(?:...)` elsewhere, with the feature \
             `captures`; or give the rule a callback that returns a tuple"
        ));
    }
    Ok(groups)
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = ungrouped(ty) else {
        return None;
    };
    let last = path
        .path
        .segments
        .last()
        .filter(|it| it.ident == "Option")?;
    match &last.arguments {
        PathArguments::AngleBracketed(all) => match all.args.first()? {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    }
}

/// Writes `hir` as one operand, in which only the groups in `kept` capture.
fn print(hir: &Hir, kept: &[u32], asserts: bool, text: &mut String) {
    let captures = matches!(hir.kind(), HirKind::Capture(it) if kept.contains(&it.index));
    text.push_str(if captures { "(" } else { "(?:" });
    for (index, inner) in hir.kind().subs().iter().enumerate() {
        if index > 0 && matches!(hir.kind(), HirKind::Alternation(_)) {
            text.push('|');
        }
        print(inner, kept, asserts, text);
    }
    let _ = match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => write!(text, "{hir}"),
        HirKind::Look(look) if asserts => write!(text, "{}", Hir::look(as_lexed(*look))),
        HirKind::Repetition(repeat) => {
            let max = repeat.max.map(|it| it.to_string()).unwrap_or_default();
            let lazy = if repeat.greedy { "" } else { "?" };
            write!(text, "{{{},{max}}}{lazy}", repeat.min)
        }
        _ => Ok(()),
    };
    text.push(')');
}

/// The lexer's lines end with LF, CRLF or CR, and its words are ASCII.
fn as_lexed(look: Look) -> Look {
    match look {
        Look::StartLF => Look::StartCRLF,
        Look::EndLF => Look::EndCRLF,
        Look::WordUnicode => Look::WordAscii,
        Look::WordUnicodeNegate => Look::WordAsciiNegate,
        Look::WordStartUnicode => Look::WordStartAscii,
        Look::WordEndUnicode => Look::WordEndAscii,
        Look::WordStartHalfUnicode => Look::WordStartHalfAscii,
        Look::WordEndHalfUnicode => Look::WordEndHalfAscii,
        other => other,
    }
}
