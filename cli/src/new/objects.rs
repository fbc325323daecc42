//! Chooses the schemas that the new crate's build.rs declares as objects, and says so.

use eppgen_build::{Listed, Output};

use super::frames::Frames;
use crate::outcome::complain;

pub struct Objects {
    /// The argument of each `.object(..)`.
    pub declared: Vec<String>,
    /// Why, for those that the user did not name.
    notes: Vec<String>,
}

impl Objects {
    /// Those that are `named`, if any are. Otherwise the frames decide, and where they are silent, a schema's shape.
    pub fn choose(named: &[String], frames: &Frames, run: &Output) -> Self {
        let is_open = |uri: &String| !frames.objects.contains(uri) && !frames.extensions.contains(uri);
        let shaped = run.modules().iter().filter(|module| module.is_undeclared_object).map(|module| &module.namespace);
        if !named.is_empty() {
            let left_out = shaped.filter(|uri| !frames.extensions.contains(*uri)).cloned().collect();
            let notes = note("lacks", left_out, ["though its shape is one's", "though their shape is that of objects"]);
            return Self { declared: named.to_vec(), notes: notes.into_iter().collect() };
        }
        let used: Vec<String> = frames.objects.iter().cloned().collect();
        let shaped: Vec<String> = shaped.filter(|uri| is_open(uri)).cloned().collect();
        let notes = [
            note("has", used.clone(), ["since the frames use it as one", "since the frames use them so"]),
            note("has", shaped.clone(), ["by the shape of its commands", "by the shape of their commands"]),
        ];
        let mut declared = [used, shaped].concat();
        declared.sort();
        Self { declared, notes: notes.into_iter().flatten().collect() }
    }

    /// Shows the crate's modules with their roles, and how the objects among them were chosen.
    pub fn report(&self, modules: &[Listed]) {
        let rows: Vec<[String; 3]> =
            [Listed::HEADS.map(String::from)].into_iter().chain(modules.iter().map(Listed::cells)).collect();
        let [first, second] =
            [0, 1].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
        for [name, namespace, role] in &rows {
            complain(format_args!("{name:first$}  {namespace:second$}  {role}"));
        }
        self.notes.iter().for_each(complain);
        if self.declared.is_empty() && modules.iter().any(|module| module.role == "extension" && !module.is_built_in) {
            complain(
                "note: the schemas count as extensions; if one defines an object, add `.object(\"PREFIX\")` in build.rs",
            );
        }
    }
}

fn note(verb: &str, namespaces: Vec<String>, [of_one, of_many]: [&str; 2]) -> Option<String> {
    match &namespaces[..] {
        [] => None,
        [only] => Some(format!("note: build.rs {verb} {only} as an object, {of_one}")),
        many => Some(format!("note: build.rs {verb} these as objects, {of_many}: {}", many.join(", "))),
    }
}
