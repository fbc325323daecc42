//! Every pair of statuses, against the lists in the RFCs.

use std::fmt::Debug;
use std::str::FromStr;

use eppgen::rules::{Status, forbidden_combination};
use eppgen::{contact, domain, host};

/// `actions` can each be pending and prohibited.
fn assert_pairs<S: Status + FromStr<Err: Debug>>(actions: &[&str], others: &[&str]) {
    let pending: Vec<_> = actions.iter().chain(&["Create"]).map(|action| format!("pending{action}")).collect();
    let mut all = pending.clone();
    let mut forbidden = Vec::new();
    for action in actions {
        // A host has no transfer of its own to prohibit.
        let prohibitions = ["client", "server"].map(|who| format!("{who}{action}Prohibited"));
        for prohibition in prohibitions.into_iter().filter(|status| status.parse::<S>().is_ok()) {
            forbidden.push((format!("pending{action}"), prohibition.clone()));
            all.push(prohibition);
        }
    }
    all.extend(others.iter().map(|&status| status.to_owned()));
    forbidden.extend(pending.iter().flat_map(|a| pending.iter().map(move |b| (a.clone(), b.clone()))));
    forbidden.extend(all.iter().filter(|status| *status != "linked").map(|status| ("ok".to_owned(), status.clone())));

    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let is_listed = a != b && forbidden.iter().any(|(x, y)| (x, y) == (a, b) || (x, y) == (b, a));
        let pair: [S; 2] = [a, b].map(|status| status.parse().unwrap());
        assert_eq!(forbidden_combination(&pair).is_some(), is_listed, "{a} with {b}");
    }
}

#[test]
fn domain_rfc5731_2_3() {
    assert_pairs::<domain::StatusValue>(
        &["Delete", "Renew", "Transfer", "Update"],
        &["ok", "inactive", "clientHold", "serverHold"],
    );
}

#[test]
fn host_rfc5732_2_3() {
    assert_pairs::<host::StatusValue>(&["Delete", "Transfer", "Update"], &["ok", "linked"]);
}

#[test]
fn contact_rfc5733_2_2() {
    assert_pairs::<contact::StatusValue>(&["Delete", "Transfer", "Update"], &["ok", "linked"]);
}
