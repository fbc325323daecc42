//! `eppgen convert`

use std::path::PathBuf;

use eppgen::epp::Epp;
use eppgen::{AnyElement, Catalog, DecodeOptions, EncodeOptions, Limits, Mode, Rule};
use serde_json::Deserializer;

use crate::frames::{self, CatalogArgs, LimitArgs};
use crate::outcome::{Failure, Outcome, complain, say};

/// Turn a frame into JSON, or JSON back into a frame
///
/// The JSON holds passwords and auth info as they are. An element of a namespace that is not among
/// the standard schemas passes through unchecked, with a note on standard error.
///
/// Exits with 0 if the input is converted, 1 if it is not valid, and 2 if it cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eppgen convert reply.xml > reply.json\n  eppgen convert --to xml - < create.json")]
pub struct Args {
    /// A file with one frame, as XML or as JSON; - is standard input
    #[arg(value_name = "FRAME")]
    frame: PathBuf,
    /// The format to write [default: the one that the input is not]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Convert what breaks the schemas too, and list its deviations
    #[arg(long)]
    lenient: bool,
    #[command(flatten)]
    catalog: CatalogArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Xml,
}

type Converted<T = String> = Result<T, Box<dyn std::error::Error>>;

struct Converter {
    name: String,
    catalog: &'static Catalog,
    limits: Limits,
    lenient: bool,
}

pub fn run(args: &Args) -> Outcome {
    let catalog = args.catalog.catalog();
    let converter =
        Converter { name: frames::name(&args.frame), catalog, limits: args.limits.limits(), lenient: args.lenient };
    let bytes = frames::read(&args.frame, &converter.limits)?;
    // The same in UTF-8 and in UTF-16, with or without a byte-order mark.
    let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
    let is_json = matches!(first, Some(b'{' | b'['));
    let converted = match args.to.unwrap_or(if is_json { Format::Xml } else { Format::Json }) {
        _ if bytes.len() > converter.limits.frame_bytes => {
            Err(format!("the input is larger than the limit of {} bytes", converter.limits.frame_bytes).into())
        }
        Format::Json if !is_json && first.is_some_and(|&byte| byte != b'<') => {
            Err("the input is neither XML, which begins with <, nor JSON, which begins with {".into())
        }
        Format::Json if is_json => Err("the input is JSON already".into()),
        Format::Json => converter.to_json(&bytes),
        Format::Xml if !is_json => Err("the input is not a JSON object".into()),
        Format::Xml => in_utf8(&bytes).and_then(|json| converter.to_xml(&json)),
    };
    say(converted.map_err(|error| Failure::Invalid(format!("{}: {error}", converter.name)))?)
}

/// JSON is UTF-8 (RFC 8259 §8.1), but Windows PowerShell saves what a command prints as UTF-16.
fn in_utf8(json: &[u8]) -> Converted<Vec<u8>> {
    let (unit, text): (fn([u8; 2]) -> u16, _) = match json {
        [0xFF, 0xFE, text @ ..] => (u16::from_le_bytes, text),
        [0xFE, 0xFF, text @ ..] => (u16::from_be_bytes, text),
        [0xEF, 0xBB, 0xBF, text @ ..] | text => return Ok(text.to_vec()),
    };
    let (pairs, rest) = text.as_chunks();
    let text =
        String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok().filter(|_| rest.is_empty());
    Ok(text.ok_or("the input has the byte-order mark of UTF-16, but is not valid in that encoding")?.into_bytes())
}

fn is_unknown(rule: Rule) -> bool {
    matches!(rule, Rule::UnknownElement | Rule::UnknownNamespace)
}

/// An `<epp>` frame is its content alone. Any other root says its namespace and name.
fn is_named(json: &[u8]) -> Converted<bool> {
    Ok(serde_json::from_slice::<serde_json::Value>(json)?.get("namespace").is_some())
}

impl Converter {
    fn to_json(&self, xml: &[u8]) -> Converted {
        let decoded = self.catalog.decode_with(xml, &DecodeOptions::new(Mode::Lenient).with_limits(self.limits))?;
        // A root that nothing knows is a mistake, not an extension.
        let is_excused = |rule, path: &str| self.lenient || (is_unknown(rule) && path.contains('/'));
        if let Some(fault) = decoded.deviations.iter().find(|found| !is_excused(found.rule, &found.path)) {
            let advice =
                if fault.rule == Rule::NotListed { ", so they may be faults; raise --max-deviations" } else { "" };
            return Err(format!("{fault}{advice}").into());
        }
        let json = match decoded.value.downcast_ref::<Epp>() {
            Some(frame) => serde_json::to_string_pretty(frame)?,
            None => serde_json::to_string_pretty(&decoded.value)?,
        };
        if !self.lenient {
            // This also refuses an unknown element of a known namespace, and nesting too deep to read back.
            self.read_json(json.as_bytes())?;
        }
        for deviation in &decoded.deviations {
            let kept = if is_unknown(deviation.rule) { "; it is kept untyped" } else { "" };
            complain(format_args!("{}: note: {deviation}{kept}", self.name));
        }
        Ok(json)
    }

    fn to_xml(&self, json: &[u8]) -> Converted {
        if self.lenient {
            return self.to_xml_leniently(json);
        }
        let element = self.read_json(json)?;
        if element.as_tree().is_some() {
            return Err(format!("no schema declares {:?} in {:?}", element.name(), element.namespace()).into());
        }
        let xml = element.to_xml_with(&EncodeOptions::new(Mode::Strict).with_indent())?;
        let deviations = self.catalog.decode(xml.as_bytes(), Mode::Lenient).map(|read| read.deviations);
        for unknown in deviations.unwrap_or_default() {
            complain(format_args!("{}: note: {}: {}; it is not checked", self.name, unknown.path, unknown.message()));
        }
        Ok(xml)
    }

    fn to_xml_leniently(&self, json: &[u8]) -> Converted {
        let mut text = Deserializer::from_slice(json);
        let (element, deviations) = if is_named(json)? {
            self.catalog.deserialize_element_lenient(&mut text).map(|read| (read.value, read.deviations))?
        } else {
            self.catalog.deserialize_lenient::<Epp, _>(&mut text).map(|read| (read.value.into(), read.deviations))?
        };
        deviations.iter().for_each(|deviation| complain(format_args!("{}: note: {deviation}", self.name)));
        Ok(element.to_xml_with(&EncodeOptions::new(Mode::Lenient).with_indent())?)
    }

    fn read_json(&self, json: &[u8]) -> Converted<AnyElement> {
        // From the text again, since a `Value` keeps only the last of two like keys.
        let mut text = Deserializer::from_slice(json);
        Ok(if is_named(json)? {
            self.catalog.deserialize_element(&mut text)?
        } else {
            self.catalog.deserialize::<Epp, _>(&mut text)?.into()
        })
    }
}
