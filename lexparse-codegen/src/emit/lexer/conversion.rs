//! What the type of a field says about the way to fill it.

use proc_macro2::TokenStream;

/// How a field with no callback gets its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conversion {
    /// `&str`.
    Text,
    /// `&[u8]`.
    Bytes,
    /// A type that holds text and has no `FromStr`, such as `Cow<'s, str>` or `Vec<u8>`.
    From,
    /// Any other.
    Parse,
}

impl Conversion {
    pub fn of(ty: &TokenStream) -> Self {
        let text = ty.to_string().replace(' ', "");
        let holds_text = ["'", "<str>", "<[u8]>", "Vec<u8>"];
        match text.strip_prefix('&') {
            Some(rest) if rest.ends_with("[u8]") => Self::Bytes,
            Some(rest) if rest.ends_with("str") => Self::Text,
            _ if holds_text.iter().any(|part| text.contains(part)) => Self::From,
            _ => Self::Parse,
        }
    }
}
