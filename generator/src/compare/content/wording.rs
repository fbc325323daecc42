//! Puts content models into words.

use super::alphabet::{Branch, Models, Tree, wildcard};
use super::counts::Count;
use crate::compare::side::{Direction, Side, wildcard_in_words};
use crate::name::QName;
use crate::resolve::model::{Compositor, UNBOUNDED};

pub(super) fn count_in_words(count: &Count) -> String {
    match (*count.start(), *count.end()) {
        (min, UNBOUNDED) => format!("{min}..unbounded"),
        (min, max) if min == max => min.to_string(),
        (min, max) => format!("{min}..{max}"),
    }
}

/// As in a DTD.
fn suffix(min: u32, max: u32) -> String {
    match (min, max) {
        (1, 1) => String::new(),
        (0, 1) => "?".into(),
        (0, UNBOUNDED) => "*".into(),
        (1, UNBOUNDED) => "+".into(),
        (min, UNBOUNDED) => format!("{{{min},}}"),
        (min, max) => format!("{{{min},{max}}}"),
    }
}

fn group(compositor: Compositor, parts: &[String]) -> String {
    let between = match compositor {
        Compositor::Sequence => ", ",
        Compositor::Choice => " | ",
        Compositor::All => " & ",
    };
    format!("({})", parts.join(between))
}

pub(super) struct Wording<'m, 'a> {
    pub direction: Direction<'a>,
    pub models: &'m Models<'a>,
}

impl<'a> Wording<'_, 'a> {
    fn side(&self, version: usize) -> &'a Side<'a> {
        [self.direction.from, self.direction.to][version]
    }

    /// The local name, unless another child has it too.
    pub fn name(&self, version: usize, name: &QName) -> String {
        let namesakes =
            self.models.letters[..self.models.named].iter().filter(|letter| letter.names[0].local == name.local);
        if namesakes.count() > 1 { self.side(version).label(name) } else { name.local.clone() }
    }

    fn leaf(&self, version: usize, leaf: usize) -> String {
        let leaf = self.models.leaves[version][leaf];
        let named = self.side(version).model.element_of(leaf).map(|element| self.name(version, &element.name));
        named.or(wildcard(leaf).map(wildcard_in_words)).unwrap_or_default()
    }

    fn tree(&self, version: usize, tree: &Tree) -> String {
        let once = match &tree.node {
            Branch::Leaf(leaf) => self.leaf(version, *leaf),
            Branch::Group(compositor, parts) => {
                group(*compositor, &parts.iter().map(|part| self.tree(version, part)).collect::<Vec<_>>())
            }
        };
        once + &suffix(tree.min, tree.max)
    }

    pub fn change(&self) -> String {
        let [own, other] = [0, 1].map(|version| self.tree(version, &self.models.trees[version]));
        let (old, new) = self.direction.by_age(own, other);
        format!("the children change from {old} to {new}")
    }

    /// What is left of a model without the elements that only it has, and without the counts of single elements.
    fn outline(&self, version: usize, tree: &Tree) -> Option<String> {
        match &tree.node {
            Branch::Leaf(leaf) if wildcard(self.models.leaves[version][*leaf]).is_some() => {
                Some(self.tree(version, tree))
            }
            Branch::Leaf(leaf) => {
                let letter = self.models.letters.iter().position(|letter| letter.leaves[version].contains(leaf))?;
                self.models.names(1 - version, letter).then(|| self.leaf(version, *leaf))
            }
            Branch::Group(compositor, parts) => {
                let mut parts: Vec<String> = parts.iter().filter_map(|part| self.outline(version, part)).collect();
                if *compositor != Compositor::Sequence {
                    parts.sort();
                }
                if parts.len() > 1 {
                    Some(group(*compositor, &parts) + &suffix(tree.min, tree.max))
                } else {
                    parts.pop()
                }
            }
        }
    }

    /// Whether order, grouping or wildcards differ. A wildcard's words have URIs in them, which differ with a version.
    pub fn is_regrouped(&self) -> bool {
        let [own, other] = [0, 1].map(|version| self.outline(version, &self.models.trees[version]).unwrap_or_default());
        let renamed = |text: String, (uri, partner): (&String, &String)| {
            [' ', ';'].iter().fold(text, |text, end| text.replace(&format!("{uri}{end}"), &format!("{partner}{end}")))
        };
        self.direction.from.partners.iter().fold(own, renamed) != other
    }
}
