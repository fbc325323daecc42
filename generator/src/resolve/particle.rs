//! Resolves sequences, choices, `all` groups and wildcards.

use std::rc::Rc;

use xsd_parser::models::schema::{MaxOccurs, xs};

use super::index::{Definition, Kind};
use super::model::{Compositor, Group, GroupLabel, Particle, Process, Term, UNBOUNDED, Wildcard};
use super::{Resolver, Scope};
use crate::diagnostic::Span;
use crate::load::{Node, superseded};

pub(super) fn wildcard(scope: Scope<'_>, node: &Node, process: &xs::ProcessContentsType) -> Wildcard {
    let own = scope.document.namespace.as_str();
    let (only, mut listed): (bool, Vec<&str>) = match node.value("namespace").unwrap_or("##any") {
        "##any" => (false, Vec::new()),
        "##other" => (false, vec![own, ""]),
        list => {
            let uri = |word| {
                if word == "##targetNamespace" {
                    own
                } else if word == "##local" {
                    ""
                } else {
                    word
                }
            };
            (true, list.split_ascii_whitespace().map(uri).collect())
        }
    };
    listed.dedup();
    let process = match process {
        xs::ProcessContentsType::Strict => Process::Strict,
        xs::ProcessContentsType::Lax => Process::Lax,
        xs::ProcessContentsType::Skip => Process::Skip,
    };
    Wildcard { listed: listed.into_iter().map(String::from).collect(), only, process }
}

fn particle(term: Term, min: usize, max: &MaxOccurs, node: &Node) -> Particle {
    let count = |count: usize| u32::try_from(count).unwrap_or(UNBOUNDED);
    let max = if let MaxOccurs::Bounded(max) = max { count(*max) } else { UNBOUNDED };
    let span = node.attr("name").or(node.attr("ref")).map_or(node.span, |attr| attr.value_span);
    Particle { term, min: count(min), max, span, doc: node.doc.clone() }
}

impl<'a> Resolver<'a> {
    pub(super) fn inline_group(
        &mut self,
        scope: Scope<'a>,
        compositor: Compositor,
        source: &'a xs::GroupType,
        context: &[String],
    ) -> Particle {
        let group = self.group(scope, compositor, source, context);
        particle(Term::Group(Rc::new(group)), source.min_occurs, &source.max_occurs, self.site(&source.id))
    }

    fn group(
        &mut self,
        scope: Scope<'a>,
        compositor: Compositor,
        source: &'a xs::GroupType,
        context: &[String],
    ) -> Group {
        let particles = source.content.iter().filter_map(|content| match content {
            xs::GroupTypeContent::Sequence(inner) => {
                Some(self.inline_group(scope, Compositor::Sequence, inner, context))
            }
            xs::GroupTypeContent::Choice(inner) => Some(self.inline_group(scope, Compositor::Choice, inner, context)),
            xs::GroupTypeContent::Group(reference) => {
                self.group_ref(scope, reference).inspect(|nested| self.refuse_all(nested))
            }
            xs::GroupTypeContent::Element(element) => {
                let term = self.element_term(scope, element, context)?;
                Some(particle(term, element.min_occurs, &element.max_occurs, self.site(&element.id)))
            }
            xs::GroupTypeContent::Any(any) => {
                let node = self.site(&any.id);
                Some(particle(
                    Term::Any(wildcard(scope, node, &any.process_contents)),
                    any.min_occurs,
                    &any.max_occurs,
                    node,
                ))
            }
            xs::GroupTypeContent::All(_) | xs::GroupTypeContent::Annotation(_) => None,
        });
        Group::new(compositor, particles.collect(), GroupLabel::None, self.site(&source.id).span)
    }

    /// Reports a particle that is an `all` group, where one cannot stand.
    pub(super) fn refuse_all(&mut self, particle: &Particle) {
        if particle.max > 0 && matches!(&particle.term, Term::Group(group) if group.compositor == Compositor::All) {
            self.diagnostics
                .error(particle.span, "an `all` group must be the whole content of a type, and cannot repeat");
        }
    }

    pub(super) fn group_ref(&mut self, scope: Scope<'a>, source: &'a xs::GroupType) -> Option<Particle> {
        let node = self.site(&source.id);
        let Definition::Group(home, group) =
            self.find(scope, Kind::Group, source.ref_.as_ref()?, node.span_of("ref"))?
        else {
            return None;
        };
        let term = Term::Group(self.named_group(home, group, node.span_of("ref"))?);
        let mut particle = particle(term, source.min_occurs, &source.max_occurs, node);
        particle.doc = particle.doc.or_else(|| self.site(&group.id).doc.clone());
        Some(particle)
    }

    pub(super) fn named_group(&mut self, scope: Scope<'a>, source: &'a xs::GroupType, at: Span) -> Option<Rc<Group>> {
        let (name, span) = (scope.name(source.name.as_deref()?), self.site(&source.id).span_of("name"));
        if let Some(known) = self.groups.get(&name) {
            return Some(Rc::clone(known));
        }
        if !self.open.insert(span) {
            self.diagnostics
                .error(at, format!("the group `{}` holds itself", name.local))
                .related(span, "the circle starts here");
            return None;
        }
        let (compositor, inner) = source.content.iter().find_map(|content| match content {
            xs::GroupTypeContent::Sequence(inner) => Some((Compositor::Sequence, inner)),
            xs::GroupTypeContent::Choice(inner) => Some((Compositor::Choice, inner)),
            xs::GroupTypeContent::All(inner) => Some((Compositor::All, inner)),
            _ => None,
        })?;
        let label = superseded(&name.local).unwrap_or(&name.local).to_owned();
        let group = self.deeper(at, |resolver| resolver.group(scope, compositor, inner, std::slice::from_ref(&label)));
        self.open.remove(&span);
        let Group { particles, span, .. } = group?;
        let group = Rc::new(Group::new(compositor, particles, GroupLabel::Named(label), span));
        self.groups.insert(name, Rc::clone(&group));
        Some(group)
    }
}
