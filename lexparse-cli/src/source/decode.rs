//! From a file's bytes to text, in the encodings that editors save.
//!
//! Old grammars have Latin-1 names in their comments, and Windows tools write UTF-16.

/// Decodes `bytes` and drops a byte-order mark. The error completes "cannot read FILE: ".
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, _, 0 | 0x21, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0 | 0x21, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    Ok(text)
}

/// Whether `bytes` starts with the byte-order mark of UTF-16 or UTF-32.
pub fn has_wide_mark(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..]
    )
}

/// Ends every line with LF, the last one too, and drops the end-of-file mark of DOS.
pub fn normalise_lines(text: &str) -> String {
    let text = text.trim_end_matches('\u{1A}');
    let mut text = text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().map(|&pair| unit(pair))).collect();
    match text {
        Ok(text) if rest.is_empty() => Ok(text),
        _ => Err(broken("UTF-16")),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units
        .iter()
        .map(|&quad| char::from_u32(unit(quad)))
        .collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| broken("UTF-32"))
}

fn broken(encoding: &str) -> String {
    format!("it starts as {encoding} but is not valid {encoding}; save it as UTF-8")
}
