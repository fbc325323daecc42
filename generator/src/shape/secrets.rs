//! Decides which types and fields are secret.

use super::Shaper;
use crate::config::Setting;
use crate::name::QName;
use crate::resolve::model::{Content, TypeRef};

/// The runtime has the same rule, for elements that no schema declares.
fn looks_secret(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["pw", "password", "passwd", "authinfo", "authcode"].iter().any(|ending| name.ends_with(ending))
}

impl Shaper<'_> {
    fn is_secret_name(&self, module: usize, name: &str) -> bool {
        self.settings.has(module, name, |setting| matches!(setting, Setting::Secret)) || looks_secret(name)
    }

    /// Whether a type hides its values: by its name, by its base, or since only secrets have it.
    pub(super) fn is_secret_type(&self, ty: TypeRef) -> bool {
        let TypeRef::Defined(id) = ty else { return false };
        let is_named_so = |ty: TypeRef| {
            let TypeRef::Defined(id) = ty else { return false };
            let definition = &self.model.types[id];
            definition.name.as_ref().is_some_and(|name| {
                self.is_secret_name(definition.namespace, &name.local) || looks_secret(super::ident::stem(&name.local))
            })
        };
        let (uses, module) = (&self.uses[id], self.model.types[id].namespace);
        let mut users = uses
            .locals
            .iter()
            .chain(uses.globals.iter().map(|&element| &self.model.elements[element].element.name.local))
            .peekable();
        let only_secrets =
            uses.others == 0 && users.peek().is_some() && users.all(|name| self.is_secret_name(module, name));
        let text = self
            .model
            .complex(ty)
            .and_then(|complex| if let Content::Text(text, _) = complex.content { Some(text) } else { None });
        is_named_so(ty)
            || only_secrets
            || self.model.ancestors(ty).any(|(base, _)| is_named_so(base))
            || text.is_some_and(|text| self.is_secret_type(text))
    }

    /// Whether the owner of an element or attribute has to hide it, because its type does not.
    /// Also lists it for the runtime, if it is a secret whose name does not say so.
    pub(super) fn must_hide(&mut self, module: usize, name: &QName, ty: TypeRef) -> bool {
        let home =
            self.modules.iter().position(|home| home.uri == name.namespace && !home.uri.is_empty()).unwrap_or(module);
        let (by_name, by_type) = (self.is_secret_name(home, &name.local), self.is_secret_type(ty));
        let secrets = &mut self.modules[home].secrets;
        if (by_name || by_type) && !looks_secret(&name.local) && !secrets.contains(&name.local) {
            secrets.push(name.local.clone());
        }
        by_name && !by_type
    }
}
