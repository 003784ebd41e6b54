//! What every expansion of a macro must be.

use proc_macro2::TokenStream;

/// The Rust tokens in `data`, if rustc would hand it to a macro.
pub fn tokens(data: &[u8]) -> Option<TokenStream> {
    // Spans are kept until the thread ends.
    proc_macro2::extra::invalidate_current_thread_spans();
    str::from_utf8(data).ok()?.parse().ok()
}

/// Panics unless `expansion` is Rust items or reports an error.
pub fn check(expansion: TokenStream) {
    if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
        let (code, at) = (expansion.to_string(), error.span().source_text());
        // An action that cannot be read is passed on, for rustc to report.
        let is_reported = code.contains("compile_error") || code.contains("is not an expression");
        assert!(is_reported, "{error} at {at:?}: {code}");
    }
}
