//! Schemas made from a seed: what decodes is written back, and decodes equal.

use std::collections::BTreeSet;
use std::path::Path;

use eppgen::{Catalog, Mode};
use eppgen_build::Config;
use eppgen_constructs::{declared, load};
use fastrand::Rng;

fn catalog(name: &str, body: &str) -> &'static Catalog {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{name}.xsd"));
    let root = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">"#;
    std::fs::write(&path, format!("{root}{body}</schema>")).unwrap();
    load(&Config::new().schemas(path))
}

/// Whether the frame is valid. If so, it must make the round trip.
#[track_caller]
fn survives(catalog: &Catalog, frame: &str, schema: &str) -> bool {
    let decode = |xml: &str, mode| catalog.decode(xml.as_bytes(), mode);
    let frame = declared(frame);
    let lenient = decode(&frame, Mode::Lenient).unwrap();
    let Ok(strict) = decode(&frame, Mode::Strict) else {
        assert!(!lenient.deviations.is_empty(), "{frame}\n{schema}");
        return false;
    };
    assert_eq!(lenient, strict, "{frame}\n{schema}");
    let written = strict.value.to_xml().unwrap_or_else(|error| panic!("{error}\n{frame}\n{schema}"));
    assert_eq!(decode(&written, Mode::Strict).as_ref(), Ok(&strict), "{frame}\n{written}\n{schema}");
    true
}

struct Particle {
    /// The number in an element's name, or else a group.
    name: Option<usize>,
    is_choice: bool,
    inner: Vec<Particle>,
    min: usize,
    max: Option<usize>,
}

impl Particle {
    /// Every element has a name of its own, so that no model is ambiguous.
    fn random(rng: &mut Rng, depth: usize, names: &mut usize) -> Self {
        let is_element = depth == 3 || (depth > 0 && rng.u8(..3) > 0);
        *names += usize::from(is_element);
        let name = is_element.then_some(*names);
        let inner =
            (0..if is_element { 0 } else { rng.usize(1..4) }).map(|_| Self::random(rng, depth + 1, names)).collect();
        let min = [0, 1, 1, 1, 2, 2, 3][rng.usize(..7)];
        Self { name, is_choice: rng.bool(), inner, min, max: (rng.u8(..5) > 0).then(|| min.max(1) + rng.usize(..2)) }
    }

    fn xsd(&self) -> String {
        let counts = format!(
            "minOccurs='{}' maxOccurs='{}'",
            self.min,
            self.max.map_or("unbounded".into(), |max| max.to_string())
        );
        let kind = if self.is_choice { "choice" } else { "sequence" };
        match self.name {
            Some(name) => format!("<element name='e{name}' type='int' {counts}/>"),
            None => format!("<{kind} {counts}>{}</{kind}>", self.inner.iter().map(Self::xsd).collect::<String>()),
        }
    }

    fn instance(&self, rng: &mut Rng, children: &mut Vec<usize>) {
        for _ in 0..rng.usize(self.min..=self.max.unwrap_or(self.min + 1)) {
            match self.name {
                Some(name) => children.push(name),
                None if self.is_choice => self.inner[rng.usize(..self.inner.len())].instance(rng, children),
                None => self.inner.iter().for_each(|inner| inner.instance(rng, children)),
            }
        }
    }

    /// XSD's own definition (part 1, §3.9.4): the places where it can end, if it begins at one of `starts`.
    fn ends(&self, children: &[usize], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let mut ends = BTreeSet::new();
        for count in 0..=self.max.unwrap_or(usize::MAX) {
            if count >= self.min {
                starts.retain(|&start| ends.insert(start));
            }
            if starts.is_empty() {
                break;
            }
            starts = match self.name {
                Some(name) => starts.iter().filter(|&&at| children.get(at) == Some(&name)).map(|at| at + 1).collect(),
                None if self.is_choice => {
                    self.inner.iter().flat_map(|inner| inner.ends(children, starts.clone())).collect()
                }
                None => self.inner.iter().fold(starts, |starts, inner| inner.ends(children, starts)),
            };
        }
        ends
    }
}

#[test]
fn a_content_model_takes_exactly_what_xsd_says() {
    let mut rng = Rng::with_seed(1);
    let models: Vec<Particle> = (0..200).map(|_| Particle::random(&mut rng, 0, &mut 0)).collect();
    let declare = |(model, index): (&Particle, usize)| {
        format!(
            "<element name='m{index}'><complexType mixed='{}'>{}</complexType></element>",
            index % 10 == 0,
            model.xsd()
        )
    };
    let (catalog, mut verdicts) = (catalog("models", &models.iter().zip(0..).map(declare).collect::<String>()), [0; 2]);
    for (index, model) in models.iter().enumerate() {
        for round in 0..10 {
            let mut children = Vec::new();
            model.instance(&mut rng, &mut children);
            match (round % 3, rng.usize(..children.len().max(1))) {
                _ if children.is_empty() => {}
                (1, at) => drop(children.remove(at)),
                (2, at) => children.insert(at, children[at]),
                _ => {}
            }
            let content: String =
                children.iter().enumerate().map(|(at, name)| format!("<e{name}>{at}</e{name}>")).collect();
            let (frame, schema) = (format!("<m{index}>{content}</m{index}>"), model.xsd());
            let is_valid = model.ends(&children, [0].into()).contains(&children.len());
            assert_eq!(survives(catalog, &frame, &schema), is_valid, "{frame}\n{schema}");
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

const TYPES: &str = "string normalizedString token boolean decimal int unsignedByte double date dateTime gYear time \
    duration hexBinary base64Binary anyURI QName NMTOKEN language";

#[rustfmt::skip]
const TEXTS: [&str; 28] = [
    "", " ", "a", " a  b ", "a&#9;b&#10;", "0", "1", "01", "+1", "1.0", "1.50", "-0", "1E2", "INF", "true", "2030", "0a", "AAAA",
    "2030-01-01", "2030-01-01T24:00:00+00:00", "12:00:00.50", "P1Y", "PT60M", "u:a", "t:a xs:b", "1 01 true", "é&amp;&lt;", "en-GB",
];

fn simple_type(rng: &mut Rng, depth: usize, in_list: bool) -> String {
    let content = match if depth == 2 { 0 } else { rng.u8(..6) } {
        1 if !in_list => format!("<list>{}</list>", simple_type(rng, depth + 1, true)),
        2 | 3 => format!(
            "<union>{}</union>",
            (0..rng.usize(2..4)).map(|_| simple_type(rng, depth + 1, in_list)).collect::<String>()
        ),
        4 => {
            let pattern = [".{0,4}", "[^1].*", r"\S*"][rng.usize(..3)];
            format!("<restriction>{}<pattern value='{pattern}'/></restriction>", simple_type(rng, depth + 1, in_list))
        }
        _ => format!("<restriction base='{}'/>", rng.choice(TYPES.split(' ').collect::<Vec<_>>()).unwrap()),
    };
    format!("<simpleType>{content}</simpleType>")
}

#[test]
fn a_value_of_any_simple_type_comes_back_equal() {
    let mut rng = Rng::with_seed(2);
    let types: Vec<String> = (0..120).map(|_| simple_type(&mut rng, 0, false)).collect();
    let declare = |(ty, index): (&String, usize)| {
        format!(
            "<element name='v{index}'><complexType><sequence><element name='text' minOccurs='0' nillable='{}'>{ty}</element>\
             </sequence><attribute name='at'>{ty}</attribute></complexType></element>",
            index % 2 == 0
        )
    };
    let (catalog, mut valid) = (catalog("values", &types.iter().zip(0..).map(declare).collect::<String>()), 0);
    for (index, ty) in types.iter().enumerate() {
        for text in TEXTS {
            valid += usize::from(survives(catalog, &format!("<v{index}><text>{text}</text></v{index}>"), ty));
            valid += usize::from(survives(catalog, &format!("<v{index} at='{text}'/>"), ty));
        }
    }
    assert!(valid > 1000, "{valid}");
}
