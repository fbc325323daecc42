//! Parses XSD's dialect of regular expressions (XSD part 2, appendix F).

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::name::{NAME_REST, NAME_START};

pub(super) enum Expr {
    Set(ClassUnicode),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
}

type Parse<T> = Result<T, String>;

/// The expression, and the last thing in it that is not XSD but has only one possible meaning.
pub(super) fn parse(pattern: &str) -> Parse<(Expr, Option<String>)> {
    let mut parser = Parser { rest: pattern, depth: 0, fault: None };
    let expr = parser.choice()?;
    if parser.rest.is_empty() { Ok((expr, parser.fault)) } else { Err("a `)` has no `(`".into()) }
}

fn set(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

fn negated(mut class: ClassUnicode) -> ClassUnicode {
    class.negate();
    class
}

/// A class in the `regex` crate's own syntax, for its tables of general categories.
fn from_tables(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().next().map(|c| set(&[(c, c)])),
        _ => None,
    }
}

fn property(name: &str) -> Option<ClassUnicode> {
    let Some(block) = name.strip_prefix("Is") else {
        let is_category = name.len() <= 2 && name.starts_with(['L', 'M', 'N', 'P', 'Z', 'S', 'C']) && name != "LC";
        return from_tables(&format!(r"\p{{gc={name}}}")).filter(|_| is_category);
    };
    let squeeze = |name: &str| name.replace([' ', '-', '_'], "").to_lowercase();
    // XSD 1.0 has the names of Unicode 3.1, three of which have changed since.
    let wanted = squeeze(match block {
        "Greek" => "GreekAndCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksForSymbols",
        "PrivateUse" => return Some(set(&[('\u{E000}', '\u{F8FF}'), ('\u{F0000}', '\u{10FFFF}')])),
        "HighSurrogates" | "HighPrivateUseSurrogates" | "LowSurrogates" => return Some(ClassUnicode::empty()),
        block => block,
    });
    let mut blocks = (0..0x11_0000)
        .step_by(16)
        .filter_map(char::from_u32)
        .filter_map(|c| unicode_blocks::find_unicode_block(c).filter(|block| block.start() == u32::from(c)));
    let found = blocks.find(|block| squeeze(block.name()) == wanted)?;
    Some(set(&[(char::from_u32(found.start())?, char::from_u32(found.end())?)]))
}

enum Escape {
    Char(char),
    Set(ClassUnicode),
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    fault: Option<String>,
}

impl Parser<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn nested<T>(&mut self, inner: fn(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        let parsed = if self.depth > 100 { Err("it nests more than 100 deep".into()) } else { inner(self) };
        self.depth -= 1;
        parsed
    }

    fn choice(&mut self) -> Parse<Expr> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom()?;
                pieces.push(self.quantified(atom)?);
            }
            branches.push(Expr::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Expr::Choice(branches));
            }
        }
    }

    fn atom(&mut self) -> Parse<Expr> {
        Ok(Expr::Set(match self.next().unwrap_or_default() {
            '(' if self.rest.starts_with('?') => return Err("XSD has no `(?…)` groups".into()),
            '(' => {
                let inner = self.nested(Self::choice)?;
                return if self.eat(")") { Ok(inner) } else { Err("a `(` is not closed".into()) };
            }
            '[' => self.class()?,
            '.' => negated(set(&[('\n', '\n'), ('\r', '\r')])),
            '\\' => match self.escape()? {
                Escape::Char(c) => set(&[(c, c)]),
                Escape::Set(class) => class,
            },
            c @ ('?' | '*' | '+') => return Err(format!("`{c}` has nothing to repeat; XSD has no lazy quantifiers")),
            ']' => return Err(r"a `]` has no `[`; write `\]` for the character".into()),
            c => set(&[(c, c)]),
        }))
    }

    fn quantified(&mut self, atom: Expr) -> Parse<Expr> {
        let (min, max) = if self.eat("?") {
            (0, Some(1))
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.eat("{") {
            self.counts().ok_or("a quantifier is not `{n}`, `{n,}` or `{n,m}` with n up to m")?
        } else {
            return Ok(atom);
        };
        Ok(Expr::Repeat(Box::new(atom), min, max))
    }

    fn counts(&mut self) -> Option<(u32, Option<u32>)> {
        let counts;
        (counts, self.rest) = self.rest.split_once('}')?;
        let number = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+'));
        let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
        let (min, max) = (number(min)?, if max.is_empty() { None } else { Some(number(max)?) });
        max.is_none_or(|max| min <= max).then_some((min, max))
    }

    fn escape(&mut self) -> Parse<Escape> {
        let letter = self.next().ok_or(r"it ends in a `\`")?;
        let class = match letter.to_ascii_lowercase() {
            _ if r"\|.?*+(){}-[]^".contains(letter) => return Ok(Escape::Char(letter)),
            _ if letter == 'n' => return Ok(Escape::Char('\n')),
            _ if letter == 'r' => return Ok(Escape::Char('\r')),
            _ if letter == 't' => return Ok(Escape::Char('\t')),
            // Microsoft's dialect, which later versions of libxml2 take too.
            _ if letter == 'u' => {
                self.fault =
                    Some(r"`\u` is not an escape in XSD; write a character reference, such as `&#xE9;`".into());
                let (digits, rest) = self.rest.split_at_checked(4).unwrap_or_default();
                self.rest = rest;
                let c = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                return c.map(Escape::Char).ok_or_else(|| r"`\u` needs a character's four hexadecimal digits".into());
            }
            's' => Some(set(&[(' ', ' '), ('\t', '\n'), ('\r', '\r')])),
            'i' => Some(set(NAME_START)),
            'c' => Some(set(&[NAME_START, NAME_REST].concat())),
            'd' => from_tables(r"\p{Nd}"),
            'w' => from_tables(r"[^\p{P}\p{Z}\p{C}]"),
            'p' => {
                let name;
                (name, self.rest) = self
                    .rest
                    .strip_prefix('{')
                    .and_then(|rest| rest.split_once('}'))
                    .ok_or(r"`\p` needs a `{name}`")?;
                Some(
                    property(name)
                        .ok_or_else(|| format!("`{name}` is no Unicode category, nor `Is` and a block's name"))?,
                )
            }
            // Not XSD, but common in schemas and with only one possible meaning.
            _ if letter.is_ascii_punctuation() => {
                self.fault = Some(format!(r"`\{letter}` is not an escape in XSD; write `{letter}` alone"));
                return Ok(Escape::Char(letter));
            }
            _ => None,
        };
        let class = class.ok_or_else(|| format!(r"`\{letter}` is not an escape in XSD"))?;
        Ok(Escape::Set(if letter.is_ascii_uppercase() { negated(class) } else { class }))
    }

    fn member(&mut self) -> Parse<Escape> {
        match self.next().ok_or("a `[` is not closed")? {
            '\\' => self.escape(),
            '[' => Err(r"a `[` inside a class must be written `\[`".into()),
            c => Ok(Escape::Char(c)),
        }
    }

    /// What follows a `[`.
    fn class(&mut self) -> Parse<ClassUnicode> {
        let is_negated = self.eat("^");
        if self.rest.starts_with(']') {
            return Err("a class is empty".into());
        }
        if self.rest.starts_with("-[") && is_negated {
            return Err("a subtraction has nothing to subtract from".into());
        }
        let (mut class, start) = (ClassUnicode::empty(), self.rest.len());
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            let is_last = ["-]", "--["].iter().any(|end| self.rest.starts_with(end));
            if self.rest.starts_with('-') && self.rest.len() < start && !is_last {
                self.fault = Some(r"a `-` that is neither first nor last in its class must be written `\-`".into());
            }
            match self.member()? {
                Escape::Set(other) => class.union(&other),
                Escape::Char(first)
                    if !["-]", "-[", "--["].iter().any(|end| self.rest.starts_with(end)) && self.eat("-") =>
                {
                    match self.member()? {
                        Escape::Char(last) if first <= last => class.push(ClassUnicodeRange::new(first, last)),
                        _ => return Err(format!("the range from `{first}` does not end in a character after it")),
                    }
                }
                Escape::Char(c) => class.push(ClassUnicodeRange::new(c, c)),
            }
        }
        if is_negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.nested(Self::class)?);
        }
        if self.eat("]") { Ok(class) } else { Err("a subtraction must end its class".into()) }
    }
}
