//! The values of Lua's numerals and strings (reference manual, section 3.1).

use std::borrow::Cow;

use super::ast::Number;

/// The value of a numeral, or why `text` is none.
pub fn number(text: &[u8]) -> Result<Number, &'static str> {
    let number = match text {
        [b'0', b'x' | b'X', digits @ ..] => hexadecimal(digits),
        _ => decimal(text),
    };
    number.ok_or("malformed number")
}

fn decimal(text: &[u8]) -> Option<Number> {
    let text = str::from_utf8(text).ok()?;
    // An integer too large for 64 bits is a float.
    let integer = text.parse().map(Number::Integer);
    integer.or_else(|_| text.parse().map(Number::Float)).ok()
}

fn hexadecimal(text: &[u8]) -> Option<Number> {
    let text = str::from_utf8(text).ok()?;
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let magnitude = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if whole.len() + fraction.len() == 0 || !magnitude.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let (mut integer, mut float) = (0_i64, 0.0);
    for digit in whole.chars() {
        let digit = digit.to_digit(16)?;
        // A hexadecimal integer wraps around.
        integer = integer << 4 | i64::from(digit);
        float = float * 16.0 + f64::from(digit);
    }
    if whole.len() == text.len() {
        return Some(Number::Integer(integer));
    }
    let mut place = 1.0;
    for digit in fraction.chars() {
        place /= 16.0;
        float += place * f64::from(digit.to_digit(16)?);
    }
    let scale = exponent.parse::<f64>().ok()?.exp2();
    Some(Number::Float(if float == 0.0 {
        0.0
    } else {
        float * scale
    }))
}

/// Finds the end of a long string or comment. `opener` ends in its opening bracket, such as `[==[`,
/// and `rest` follows it. Returns the body, and the length of the body and the closing bracket.
pub fn long_bracket<'s>(opener: &[u8], rest: &'s [u8]) -> Option<(&'s [u8], usize)> {
    let level = opener.iter().filter(|&&byte| byte == b'=').count();
    let mut end = 0;
    loop {
        end += rest[end..].iter().position(|&byte| byte == b']')?;
        let after = &rest[end + 1..];
        let equals = after.iter().take_while(|&&byte| byte == b'=').count();
        if equals == level && after.get(equals) == Some(&b']') {
            return Some((&rest[..end], end + level + 2));
        }
        end += 1 + equals;
    }
}

/// The value of a long string: each line break is `\n`, and one at the very start is dropped.
pub fn long_string(body: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some((&byte, after)) = rest.split_first() {
        value.push(if byte == b'\r' { b'\n' } else { byte });
        rest = after_line_break(rest).unwrap_or(after);
    }
    Cow::Owned(value)
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\n' | b'\r', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// A short string without its quotes.
#[inline]
pub fn unquote(string: &[u8]) -> &[u8] {
    &string[1..string.len() - 1]
}

/// The value of a short string, given with its quotes.
pub fn short_string(string: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = unquote(string);
    let mut value = Vec::with_capacity(rest.len());
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend_from_slice(&rest[..backslash]);
        rest = escape(&rest[backslash + 1..], &mut value)?;
    }
    value.extend_from_slice(rest);
    Ok(Cow::Owned(value))
}

/// Appends what the escape at the start of `text` stands for, and returns what follows it.
fn escape<'s>(text: &'s [u8], value: &mut Vec<u8>) -> Result<&'s [u8], &'static str> {
    let (byte, rest) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b'f', rest @ ..] => (0x0C, rest),
        [b'n', rest @ ..] => (b'\n', rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'v', rest @ ..] => (0x0B, rest),
        [same @ (b'\\' | b'"' | b'\''), rest @ ..] => (*same, rest),
        [b'x', rest @ ..] => {
            let byte = rest.get(..2).and_then(|digits| integer(digits, 16));
            (
                byte.ok_or(r"`\x` in this string needs two hexadecimal digits")?,
                &rest[2..],
            )
        }
        [b'0'..=b'9', ..] => {
            let length = text
                .iter()
                .take(3)
                .take_while(|b| b.is_ascii_digit())
                .count();
            let byte = integer(&text[..length], 10);
            (
                byte.ok_or("a decimal escape in this string is over 255")?,
                &text[length..],
            )
        }
        [b'z', rest @ ..] => {
            let spaces = rest
                .iter()
                .take_while(|b| matches!(b, b' ' | b'\t'..=b'\r'));
            return Ok(&rest[spaces.count()..]);
        }
        [b'u', rest @ ..] => {
            let (code, rest) = code_point(rest)
                .ok_or(r"`\u` in this string needs a hexadecimal number below 2^31 in braces")?;
            push_utf8(code, value);
            return Ok(rest);
        }
        _ => {
            let rest = after_line_break(text);
            (
                b'\n',
                rest.ok_or(r"unknown escape in this string: write `\\` for a backslash")?,
            )
        }
    };
    value.push(byte);
    Ok(rest)
}

fn integer<T: TryFrom<u32>>(digits: &[u8], radix: u32) -> Option<T> {
    let value = digits.iter().try_fold(0_u32, |value, &digit| {
        value
            .checked_mul(radix)?
            .checked_add(char::from(digit).to_digit(radix)?)
    });
    T::try_from(value?).ok()
}

fn code_point(text: &[u8]) -> Option<(u32, &[u8])> {
    let text = text.strip_prefix(b"{")?;
    let end = text.iter().position(|&byte| byte == b'}')?;
    let code = integer(&text[..end], 16)?;
    (end > 0 && code < 1 << 31).then(|| (code, &text[end + 1..]))
}

/// Lua keeps UTF-8's original range, of up to six bytes, so `char` will not do.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    // With n continuation bytes, a sequence holds 5n + 6 bits.
    let continuations = (code.ilog2() - 1) / 5;
    value.push(!(0x7F >> continuations) | (code >> (6 * continuations)) as u8);
    for index in (0..continuations).rev() {
        value.push(0x80 | (code >> (6 * index)) as u8 & 0x3F);
    }
}
