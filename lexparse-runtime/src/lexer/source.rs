//! The two kinds of input, and what depends on which it is.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::str::Utf8Error;

use super::Span;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What a lexer reads: `str` or `[u8]`. No other type can implement it.
pub trait Source: Debug + sealed::Sealed {
    /// The input as bytes.
    fn as_bytes(&self) -> &[u8];
}

pub(super) mod sealed {
    use super::{Span, Utf8Error};

    pub trait Sealed {
        /// Holds the unread part of a stream, or a document.
        type Buffer: Clone + Default + Send + Sync + core::ops::Deref<Target = Self>;

        fn __slice(&self, span: Span) -> &Self;
        fn __is_boundary(&self, offset: usize) -> bool;
        fn __text(&self) -> Result<&str, Utf8Error>;
        /// Appends as much of `bytes` as is valid.
        fn __append(buffer: &mut Self::Buffer, bytes: &[u8]) -> Result<(), Utf8Error>;
        fn __discard(buffer: &mut Self::Buffer, len: usize);
        fn __replace(buffer: &mut Self::Buffer, span: Span, text: &Self);
    }
}

/// How much room to reserve for `added` bytes. To double a document for one key would be wasteful.
#[inline]
fn spare(len: usize, capacity: usize, added: usize) -> usize {
    if len + added > capacity {
        added + len / 32
    } else {
        0
    }
}

impl Source for str {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl sealed::Sealed for str {
    type Buffer = String;

    #[inline(always)]
    fn __slice(&self, span: Span) -> &Self {
        super::raw::slice(self, span)
    }

    #[inline]
    fn __is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline(always)]
    fn __text(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    fn __append(buffer: &mut String, bytes: &[u8]) -> Result<(), Utf8Error> {
        let text = str::from_utf8(bytes).inspect_err(|_| {
            buffer.extend(bytes.utf8_chunks().next().map(|chunk| chunk.valid()));
        })?;
        buffer.push_str(text);
        Ok(())
    }

    #[inline]
    fn __replace(buffer: &mut String, span: Span, text: &Self) {
        buffer.reserve_exact(spare(buffer.len(), buffer.capacity(), text.len()));
        buffer.replace_range(span, text);
    }

    fn __discard(buffer: &mut String, len: usize) {
        buffer.drain(..len);
    }
}

impl Source for [u8] {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self
    }
}

impl sealed::Sealed for [u8] {
    type Buffer = Vec<u8>;

    #[inline(always)]
    fn __slice(&self, span: Span) -> &Self {
        &self[span]
    }

    #[inline]
    fn __is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn __text(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    fn __append(buffer: &mut Vec<u8>, bytes: &[u8]) -> Result<(), Utf8Error> {
        buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    fn __replace(buffer: &mut Vec<u8>, span: Span, text: &Self) {
        buffer.reserve_exact(spare(buffer.len(), buffer.capacity(), text.len()));
        buffer.splice(span, text.iter().copied());
    }

    fn __discard(buffer: &mut Vec<u8>, len: usize) {
        buffer.drain(..len);
    }
}
