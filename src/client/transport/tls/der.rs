//! As much of DER (X.690) as it takes to find a field, with the indefinite lengths of BER that PKCS#12 allows.

pub const INTEGER: u8 = 0x02;
pub const BIT_STRING: u8 = 0x03;
pub const OCTET_STRING: u8 = 0x04;
pub const OID: u8 = 0x06;
pub const SEQUENCE: u8 = 0x30;
/// The bit that marks a value as made of others.
pub const CONSTRUCTED: u8 = 0x20;
/// `[0]`, to which a field's number is added.
pub const EXPLICIT: u8 = 0xA0;

/// Values that follow one another.
#[derive(Clone, Copy)]
pub struct Der<'a>(pub &'a [u8]);

impl<'a> Der<'a> {
    /// The content of the next value, which is consumed only if it has this tag.
    pub fn take(&mut self, tag: u8) -> Option<Self> {
        let (_, length, rest) = header(self.0).filter(|header| header.0 == tag)?;
        let (content, rest) = match length {
            Some(length) => rest.split_at_checked(length)?,
            None if tag & CONSTRUCTED != 0 => split_at_end_mark(rest)?,
            None => return None,
        };
        self.0 = rest;
        Some(Self(content))
    }

    /// The next value with its tag and length.
    pub fn take_whole(&mut self, tag: u8) -> Option<&'a [u8]> {
        let before = self.0;
        self.take(tag)?;
        Some(&before[..before.len() - self.0.len()])
    }
}

/// A value's tag, its length if that is definite, and what follows them.
fn header(bytes: &[u8]) -> Option<(u8, Option<usize>, &[u8])> {
    match *bytes {
        [tag, short @ 0..0x80, ref rest @ ..] => Some((tag, Some(short.into()), rest)),
        [tag, 0x80, ref rest @ ..] => Some((tag, None, rest)),
        [tag, count @ 0x81..=0x84, ref rest @ ..] => {
            let (digits, rest) = rest.split_at_checked(usize::from(count - 0x80))?;
            Some((tag, Some(digits.iter().fold(0, |length, &digit| length << 8 | usize::from(digit))), rest))
        }
        _ => None,
    }
}

/// The content of a value of indefinite length, and what follows its two zeros (X.690 §8.1.3.6).
fn split_at_end_mark(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (mut rest, mut depth) = (bytes, 0usize);
    loop {
        (rest, depth) = match header(rest)? {
            (0, Some(0), after) if depth == 0 => return Some((&bytes[..bytes.len() - rest.len()], after)),
            (0, Some(0), after) => (after, depth - 1),
            (_, Some(length), after) => (after.get(length..)?, depth),
            (_, None, after) => (after, depth + 1),
        };
    }
}
