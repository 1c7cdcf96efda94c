//! Finds the files that were deleted or changed on the server behind the ledger's back.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use super::ledger::Ledger;
use super::link::Link;
use super::remote::{Fault, Listed, Size};
use crate::output::manifest::Manifest;
use crate::support::locking::lock;

/// Whether a file or folder at the top of the site has gone. `top` is the listing of the site's
/// folder.
pub fn is_something_gone(
    ledger: &Ledger,
    site: &Manifest,
    top: &[Listed],
    link: &Link,
) -> Result<bool, Fault> {
    let listed: BTreeSet<&str> = top.iter().map(|listed| listed.name.as_str()).collect();
    // A listing may leave names out, so one file is asked about for each name that it lacks.
    let mut witnesses = BTreeMap::new();
    for (path, _) in ledger.unchanged(site) {
        let top_name = path.split('/').next().unwrap_or_default();
        if !listed.contains(top_name) {
            witnesses.entry(top_name).or_insert(path);
        }
    }
    for path in witnesses.into_values() {
        if link.attempt(&format!("verify {path}"), |remote| remote.size(path))? == Size::NoFile {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Puts in doubt each file that the site keeps, and that the server lacks or holds at another size.
pub fn every_size(ledger: &mut Ledger, site: &Manifest, link: &Link) -> Result<(), Fault> {
    let unchanged = ledger.unchanged(site);
    let ledger = Mutex::new(ledger);
    link.console
        .begin("Verifying", unchanged.len() as u64, None);
    let outcome = link.pool.for_each(&unchanged, |&(path, &digest)| {
        let size = link.attempt(&format!("verify {path}"), |remote| remote.size(path))?;
        if size != Size::Of(digest.length) {
            link.console
                .detail(&format!("missing or of another size: {path}"));
            lock(&ledger).announce(path, digest);
        }
        link.console.advance(1, 0);
        Ok(())
    });
    link.console.end();
    outcome
}

/// Puts every file of the site in doubt, for `--all`.
pub fn doubt_all(ledger: &mut Ledger, site: &Manifest) {
    for (path, &digest) in ledger.unchanged(site) {
        ledger.announce(path, digest);
    }
}
