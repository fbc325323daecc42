//! A domain's DNSSEC data (RFC 5910).

use eppgen::sec_dns::{self, DsData, DsDataOrKeyData as Data, KeyData, MaxSigLife, Rem};

use crate::DnssecInterface;
use crate::registry::edit::edit;
use crate::registry::reply::{Outcome, Refusal};

/// At most one of the lists has anything in it.
#[derive(Clone, Default)]
pub(super) struct Dnssec {
    max_sig_life: Option<MaxSigLife>,
    ds: Vec<DsData>,
    keys: Vec<KeyData>,
}

impl Dnssec {
    pub(super) fn info(&self) -> Option<sec_dns::InfData> {
        let data = match (self.ds.is_empty(), self.keys.is_empty()) {
            (true, true) => return None,
            (false, _) => Data::DsData(self.ds.clone()),
            (true, false) => Data::KeyData(self.keys.clone()),
        };
        Some(sec_dns::InfData { max_sig_life: self.max_sig_life, ..sec_dns::InfData::new(data) })
    }

    pub(super) fn create(&mut self, create: &sec_dns::Create, interface: DnssecInterface) -> Outcome<()> {
        self.max_sig_life = create.max_sig_life;
        self.add(&create.ds_data_or_key_data, interface)
    }

    /// Every update is made at once, so `urgent` is always honoured.
    pub(super) fn update(&mut self, update: &sec_dns::Update, interface: DnssecInterface) -> Outcome<()> {
        if update.rem.is_none() && update.add.is_none() && update.chg.is_none() {
            return Err(Refusal::missing("a DNSSEC update needs rem, add or chg (RFC 5910 §5.2.5)"));
        }
        if let (Some(Rem::DsData(_)), Some(Data::KeyData(_))) | (Some(Rem::KeyData(_)), Some(Data::DsData(_))) =
            (&update.rem, update.add.as_ref().map(|add| &add.ds_data_or_key_data))
        {
            return Err(mixed());
        }
        match &update.rem {
            Some(Rem::All(true)) => (self.ds, self.keys) = Default::default(),
            Some(Rem::DsData(removed)) => self.change_ds(removed, &[])?,
            Some(Rem::KeyData(removed)) => self.change_keys(removed, &[])?,
            Some(Rem::All(false)) | None => {}
        }
        update.add.as_ref().map(|add| self.add(&add.ds_data_or_key_data, interface)).transpose()?;
        let changed = update.chg.as_ref().and_then(|chg| chg.max_sig_life);
        let added = update.add.as_ref().and_then(|add| add.max_sig_life);
        self.max_sig_life = changed.or(added).or(self.max_sig_life);
        Ok(())
    }

    fn add(&mut self, data: &Data, interface: DnssecInterface) -> Outcome<()> {
        let only = |form| Err(Refusal::policy(format!("this registry takes only {form} (RFC 5910 §4)")));
        match data {
            Data::DsData(_) if interface == DnssecInterface::KeyData => only("keyData"),
            Data::KeyData(_) if interface == DnssecInterface::DsData => only("dsData"),
            Data::DsData(added) if self.keys.is_empty() => self.change_ds(&[], added),
            Data::KeyData(added) if self.ds.is_empty() => self.change_keys(&[], added),
            _ => Err(mixed()),
        }
    }

    fn change_ds(&mut self, removed: &[DsData], added: &[DsData]) -> Outcome<()> {
        let identity = |ds: &DsData| (ds.key_tag, ds.alg, ds.digest_type, ds.digest.as_bytes().to_vec());
        edit(&mut self.ds, removed, added, identity, |ds| format!("the DS record {} {}", ds.key_tag, ds.digest))
    }

    fn change_keys(&mut self, removed: &[KeyData], added: &[KeyData]) -> Outcome<()> {
        let identity = |key: &KeyData| (key.flags, key.protocol, key.alg, key.pub_key.get().as_bytes().to_vec());
        edit(&mut self.keys, removed, added, identity, |key| format!("the key {}", key.pub_key))
    }
}

fn mixed() -> Refusal {
    Refusal::policy("a domain has dsData or keyData, not both; remove all to change over (RFC 5910 §4)")
}
