//! Decodes Punycode (RFC 3492), which needs none of the Unicode tables that an IDNA crate would bring.

const BASE: u32 = 36;
const T_MIN: u32 = 1;
const T_MAX: u32 = 26;

/// The characters that the ASCII text `encoded` stands for, unless it is not Punycode.
pub(super) fn decode(encoded: &str) -> Option<Vec<char>> {
    let (literal, deltas) =
        encoded.rsplit_once('-').filter(|(literal, _)| !literal.is_empty()).unwrap_or(("", encoded));
    let mut decoded: Vec<char> = literal.chars().collect();
    // Letters are the digits 0 to 25, and come before 0 to 9.
    let mut digits = deltas.chars().map(|c| c.to_digit(BASE).map(|value| (value + 26) % BASE)).peekable();
    let (mut code, mut index, mut bias, mut damping) = (0x80_u32, 0_u32, 72, 700);
    while digits.peek().is_some() {
        let delta = read_delta(&mut digits, bias)?;
        let places = u32::try_from(decoded.len() + 1).ok()?;
        (bias, damping) = (adapt(delta / damping, places), 2);
        index = index.checked_add(delta)?;
        code = code.checked_add(index / places)?;
        index %= places;
        decoded.insert(index as usize, char::from_u32(code)?);
        index += 1;
    }
    Some(decoded)
}

/// One variable-length integer (§3.3).
fn read_delta(digits: &mut impl Iterator<Item = Option<u32>>, bias: u32) -> Option<u32> {
    let (mut delta, mut weight, mut position) = (0_u32, 1_u32, BASE);
    loop {
        let (digit, threshold) = (digits.next()??, position.saturating_sub(bias).clamp(T_MIN, T_MAX));
        delta = delta.checked_add(digit.checked_mul(weight)?)?;
        if digit < threshold {
            return Some(delta);
        }
        (weight, position) = (weight.checked_mul(BASE - threshold)?, position + BASE);
    }
}

/// The next bias, from the damped delta (§6.1).
fn adapt(damped: u32, places: u32) -> u32 {
    const SKEW: u32 = 38;
    let (mut delta, mut bias) = (damped + damped / places, 0);
    while delta > (BASE - T_MIN) * T_MAX / 2 {
        (delta, bias) = (delta / (BASE - T_MIN), bias + BASE);
    }
    bias + (BASE - T_MIN + 1) * delta / (delta + SKEW)
}
