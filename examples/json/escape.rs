//! Decodes the escapes of a JSON string (RFC 8259, section 7).

/// The text that `body`, a string without its quotes, stands for.
pub fn unescape(body: &str) -> Result<String, &'static str> {
    let mut text = String::with_capacity(body.len());
    let mut rest = body;
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let mut chars = escape.chars();
        let letter = chars.next();
        rest = chars.as_str();
        text.push(match letter {
            Some(same @ ('"' | '\\' | '/')) => same,
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') => unicode(&mut rest)?,
            _ => return Err(r"unknown escape in this string: write `\\` for a backslash"),
        });
    }
    text.push_str(rest);
    Ok(text)
}

/// Reads what follows `\u`: one UTF-16 code unit, or a surrogate pair.
fn unicode(rest: &mut &str) -> Result<char, &'static str> {
    const UNPAIRED: &str = r"a `\u` escape in this string is half of a surrogate pair";
    let first = code_unit(rest)?;
    if let Some(single) = char::from_u32(first.into()) {
        return Ok(single);
    }
    *rest = rest.strip_prefix(r"\u").ok_or(UNPAIRED)?;
    let mut pair = char::decode_utf16([first, code_unit(rest)?]);
    pair.next().and_then(Result::ok).ok_or(UNPAIRED)
}

fn code_unit(rest: &mut &str) -> Result<u16, &'static str> {
    const SHORT: &str = r"a `\u` escape in this string needs four hexadecimal digits";
    let (digits, after) = rest.split_at_checked(4).ok_or(SHORT)?;
    *rest = after;
    // `from_str_radix` would take a sign.
    if digits.starts_with('+') {
        return Err(SHORT);
    }
    u16::from_str_radix(digits, 16).map_err(|_| SHORT)
}
