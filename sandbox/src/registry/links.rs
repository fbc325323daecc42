//! Stores domains and hosts together with indexes of what refers to what, so that no command looks through them all.

use std::collections::{BTreeMap, BTreeSet};

use eppgen::eppcom::{ClId, Label};

use super::Registry;
use super::domain::Domain;
use super::host::{Host, HostKey};
use super::record::Key;

#[derive(Default)]
pub(super) struct Links {
    /// For each host and contact, the domains that refer to it, each behind its sponsor.
    users: Index<Key, (ClId, Label)>,
    /// For each domain, its subordinate hosts. No domain can come between the two later, or go while it has any.
    subordinates: Index<Label, HostKey>,
}

/// No set is empty.
struct Index<K, V>(BTreeMap<K, BTreeSet<V>>);

impl<K, V> Default for Index<K, V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord, V: Ord> Index<K, V> {
    fn get(&self, key: &K) -> impl DoubleEndedIterator<Item = &V> + use<'_, K, V> {
        self.0.get(key).into_iter().flatten()
    }

    fn insert(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().insert(value);
    }

    fn remove(&mut self, key: &K, value: &V) {
        if self.0.get_mut(key).is_some_and(|values| values.remove(value) && values.is_empty()) {
            self.0.remove(key);
        }
    }
}

impl Registry {
    /// One of the domains that refer to a host or a contact.
    pub(super) fn first_user(&self, key: &Key) -> Option<&Label> {
        self.links.users.get(key).next().map(|(_, domain)| domain)
    }

    /// Whether a domain of another sponsor than `client` refers to the object.
    pub(super) fn is_used_by_others(&self, key: &Key, client: &ClId) -> bool {
        let mut users = self.links.users.get(key);
        [users.next(), users.next_back()].into_iter().flatten().any(|(sponsor, _)| sponsor != client)
    }

    pub(super) fn subordinates(&self, domain: &Label) -> impl Iterator<Item = &HostKey> + use<'_> {
        self.links.subordinates.get(domain)
    }

    /// Takes a domain out. A change to its sponsor, name servers or contacts goes between this and `put_domain`.
    pub(super) fn take_domain(&mut self, name: &Label) -> Option<Domain> {
        let domain = self.domains.remove(name)?;
        let user = (domain.record.sponsor.clone(), name.clone());
        self.references(&domain).iter().for_each(|key| self.links.users.remove(key, &user));
        Some(domain)
    }

    pub(super) fn put_domain(&mut self, domain: Domain) {
        self.take_domain(&domain.name);
        for key in self.references(&domain) {
            self.links.users.insert(key, (domain.record.sponsor.clone(), domain.name.clone()));
        }
        self.domains.insert(domain.name.clone(), domain);
    }

    fn references(&self, domain: &Domain) -> Vec<Key> {
        let objects = domain.servers.iter().filter(|_| !self.settings.host_attributes);
        let hosts = objects.map(|server| Key::Host(self.host_key(&server.host_name, &domain.record.sponsor)));
        hosts.chain(domain.contact_ids().cloned().map(Key::Contact)).collect()
    }

    pub(super) fn remove_host(&mut self, key: &HostKey) {
        self.hosts.remove(key);
        if let Some(parent) = self.superordinate(&key.name) {
            self.links.subordinates.remove(&parent, key);
        }
    }

    /// Stores the host that was at `was`. If it has a new name, the domains that use it follow (RFC 5732 §3.2.5).
    pub(super) fn put_host(&mut self, was: &HostKey, host: Host) {
        let key = self.host_key(&host.name, &host.record.sponsor);
        if key != *was {
            self.remove_host(was);
            if let Some(users) = self.links.users.0.remove(&Key::Host(was.clone())) {
                for (_, name) in &users {
                    let servers = self.domains.get_mut(name).into_iter().flat_map(|domain| &mut domain.servers);
                    servers.filter(|server| server.host_name == was.name).for_each(|s| s.host_name = key.name.clone());
                }
                self.links.users.0.insert(Key::Host(key.clone()), users);
            }
        }
        if let Some(parent) = self.superordinate(&key.name) {
            self.links.subordinates.insert(parent, key.clone());
        }
        self.hosts.insert(key, host);
    }
}
