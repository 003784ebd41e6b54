//! Input that arrives in pieces whose sizes the fuzzer chooses.

use std::io::{self, Read};

/// The pieces of a text, as an iterator and as a reader.
#[derive(Clone, Copy)]
pub struct Chunks<'a> {
    /// What has not been handed out yet.
    pub text: &'a [u8],
    /// Four sizes of four bits each, used in turn.
    sizes: u16,
}

impl<'a> Chunks<'a> {
    /// The last two bytes of `data` say where to cut the rest.
    pub fn new(data: &'a [u8]) -> Self {
        let (text, sizes) = data.split_last_chunk().unwrap_or((data, &[0; 2]));
        let sizes = u16::from_le_bytes(*sizes);
        Self { text, sizes }
    }

    fn cut(&mut self, max_len: usize) -> &'a [u8] {
        self.sizes = self.sizes.rotate_left(4);
        let len = (usize::from(self.sizes % 16) + 1).min(max_len);
        let chunk;
        (chunk, self.text) = self.text.split_at(len.min(self.text.len()));
        chunk
    }
}

impl<'a> Iterator for Chunks<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        Some(self.cut(usize::MAX)).filter(|chunk| !chunk.is_empty())
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.cut(buffer.len()).read(buffer)
    }
}
