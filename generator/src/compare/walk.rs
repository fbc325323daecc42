//! Visits each pair of types that the two versions give to one element of a document.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use super::Effect;
use super::findings::{Findings, Key, Outcome, Place};
use super::identity::Fields;
use super::side::Direction;
use super::values::Values;
use super::witness::{self, Edit, Trail};
use crate::resolve::model::{Attribute, Complex, Content, Particle, TypeRef, Wildcard};

/// No more documents than this are tried as the witness of one change.
const MAX_TRIES: usize = 400;

/// Where the walk is.
#[derive(Clone)]
pub(super) struct Site<'a> {
    pub place: Place,
    /// How a document gets here. `None` in a type that no document reaches.
    pub trail: Option<Rc<Trail<'a>>>,
    /// The one change that all differences here and below are part of.
    pub blame: Option<Key>,
    /// Whether types that keep their names are left out, as their changes are not the one to blame.
    pub is_shallow: bool,
    /// Whether a standard schema declares what is here.
    pub is_standard: bool,
    pub fields: Fields,
}

/// A type of either kind, taken apart.
pub(super) struct Body<'a> {
    pub is_abstract: bool,
    pub attributes: &'a [Attribute],
    pub any_attribute: Option<&'a Wildcard>,
    pub text: Text,
    pub particle: Option<&'a Particle>,
}

#[derive(Clone, Copy)]
pub(super) enum Text {
    None,
    Mixed,
    Simple(TypeRef),
}

/// The types, what is to blame or else the place, and the rest of a [`Site`] that bears on what is found there.
type Visit = ([String; 2], Result<Key, Place>, [bool; 3], Fields);

pub(super) struct Walk<'a, 'f> {
    pub direction: Direction<'a>,
    pub values: Values<'a>,
    /// Whether the version walked to has an `IDREF` or a `keyref`.
    pub has_references: bool,
    findings: &'f mut Findings,
    /// By how plain a witness would be: with no `xsi:type`, with one, and with no document at all.
    queues: [VecDeque<(Site<'a>, [TypeRef; 2])>; 3],
    visited: BTreeSet<Visit>,
}

impl<'a, 'f> Walk<'a, 'f> {
    pub fn run(direction: Direction<'a>, findings: &'f mut Findings) {
        let (values, has_references) = (Values::new(direction), super::identity::has_references(direction.to.model));
        let (queues, visited) = Default::default();
        let mut walk = Self { direction, values, has_references, findings, queues, visited };
        walk.globals();
        while let Some((site, types)) = walk.queues.iter_mut().find_map(VecDeque::pop_front) {
            let flags = [site.is_shallow, site.is_standard, site.is_field()];
            let names = types.map(|ty| format!("{ty:?}"));
            // Under one change the place does not matter, and in a type that holds itself it would grow for ever.
            let whereabouts = site.blame.clone().ok_or_else(|| site.place.clone());
            if walk.visited.insert((names, whereabouts, flags, site.fields.clone())) {
                walk.types(&site, types);
            }
        }
    }

    pub fn enqueue(&mut self, site: Site<'a>, types: [TypeRef; 2]) {
        let rank = site.trail.as_ref().map_or(2, |trail| usize::from(trail.has_xsi_type()));
        self.queues[rank].push_back((site, types));
    }

    fn types(&mut self, site: &Site<'a>, types: [TypeRef; 2]) {
        let Direction { from, to } = self.direction;
        let [own, other] = [Body::new(from.complex(types[0]), types[0]), Body::new(to.complex(types[1]), types[1])];
        if own.is_abstract != other.is_abstract {
            let becomes = self.direction.by_age(own.is_abstract, other.is_abstract).1;
            let key = site.place.key(if becomes { "the type becomes abstract" } else { "the type becomes concrete" });
            self.change(site, key, other.is_abstract.then(|| vec![Edit::None]));
        }
        self.attributes(site, &own, &other);
        self.text(site, [own.text, other.text]);
        self.children(site, [own.particle, other.particle]);
    }

    /// Lists a change. `loss` is `None` if the other version still takes everything, and otherwise has the
    /// edits of the element at `site` that may show what it refuses.
    pub fn change(&mut self, site: &Site<'a>, key: Key, loss: Option<Vec<Edit<'a>>>) {
        self.findings.entry(site.blame.clone().unwrap_or_else(|| key.clone())).is_listed |=
            site.blame.is_none() || loss.is_some();
        self.summary(site, key, loss);
    }

    /// As [`Self::change`], for one that is listed only if something else asks for that.
    pub fn summary(&mut self, site: &Site<'a>, key: Key, loss: Option<Vec<Edit<'a>>>) {
        let (Some(edits), walk) = (loss, usize::from(!self.direction.from.is_old)) else { return };
        let finding = self.findings.entry(site.blame.clone().unwrap_or(key));
        let outcome = match (&site.trail, &finding.outcomes[walk]) {
            (_, Outcome::Known(Effect::Invalid(_))) => return,
            (None, _) => Outcome::Unreached,
            (Some(trail), _) => {
                let documents = witness::documents(self.direction.from, trail, &edits);
                let mut counted = documents.take(MAX_TRIES - finding.tries[walk]).inspect(|_| finding.tries[walk] += 1);
                let found = counted.find_map(|root| witness::confirmed(self.direction, root));
                Outcome::Known(found.map_or(Effect::Undecided, Effect::Invalid))
            }
        };
        finding.outcomes[walk] = outcome.max(std::mem::take(&mut finding.outcomes[walk]));
    }

    /// Lists a change whose effect is at least `effect`.
    pub fn remark(&mut self, key: Key, effect: Effect) {
        let finding = self.findings.entry(key);
        let outcome = &mut finding.outcomes[usize::from(!self.direction.from.is_old)];
        *outcome = Outcome::Known(effect).max(std::mem::take(outcome));
        finding.is_listed = true;
    }

    /// Says how a property differs, if it does.
    pub fn contrast(&self, property: &str, own: Option<String>, other: Option<String>) -> Option<String> {
        let (old, new) = self.direction.by_age(own, other);
        contrast(property, old, new)
    }
}

pub(super) fn contrast(property: &str, old: Option<String>, new: Option<String>) -> Option<String> {
    match (old, new) {
        (Some(old), Some(new)) if old != new => Some(format!("{property} changes from {old} to {new}")),
        (Some(old), None) => Some(format!("{property} {old} is removed")),
        (None, Some(new)) => Some(format!("{property} {new} is added")),
        _ => None,
    }
}

impl<'a> Body<'a> {
    fn new(complex: Option<&'a Complex>, ty: TypeRef) -> Self {
        let Some(Complex { is_abstract, content, text_doc: _, attributes, any_attribute }) = complex else {
            let text = Text::Simple(ty);
            return Self { is_abstract: false, attributes: &[], any_attribute: None, text, particle: None };
        };
        let (text, particle) = match content {
            Content::Empty => (Text::None, None),
            Content::Text(ty, _) => (Text::Simple(*ty), None),
            Content::Elements(particle) => (Text::None, Some(particle)),
            Content::Mixed(particle) => (Text::Mixed, particle.as_ref()),
        };
        Self { is_abstract: *is_abstract, attributes, any_attribute: any_attribute.as_ref(), text, particle }
    }
}

impl<'a> Site<'a> {
    pub fn new(place: Place, trail: Option<Trail<'a>>, is_standard: bool) -> Self {
        Self {
            place,
            trail: trail.map(Rc::new),
            blame: None,
            is_shallow: false,
            is_standard,
            fields: Fields::default(),
        }
    }

    /// Whether the element here may be a field of an identity constraint.
    pub fn is_field(&self) -> bool {
        self.trail.as_ref().is_some_and(|trail| self.fields.has_element(&trail.name))
    }

    pub fn at(&self, place: Place) -> Self {
        Self { place, ..self.clone() }
    }

    /// With `key` to blame, unless something further up already is.
    pub fn blaming(&self, key: &Key) -> Self {
        Self { blame: self.blame.clone().or_else(|| Some(key.clone())), ..self.clone() }
    }
}
