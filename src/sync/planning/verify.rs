//! Finds the files that were deleted or changed on the server behind the manifest's back.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use crate::output::manifest::Manifest;
use crate::support::locking::lock;
use crate::sync::connection::client::Client;
use crate::sync::manifest::ServerManifest;
use crate::sync::transport::remote::{Fault, ListedFile, Size};

/// Whether a file or folder at the top of the site has gone. `top` is the listing of the site's
/// folder.
pub fn is_something_gone(
    manifest: &ServerManifest,
    site: &Manifest,
    top: &[ListedFile],
    client: &Client,
) -> Result<bool, Fault> {
    let listed: BTreeSet<&str> = top.iter().map(|listed| listed.name.as_str()).collect();
    // A listing may leave names out, so one file is asked about for each name that it lacks.
    let mut witnesses = BTreeMap::new();
    for (path, _) in manifest.unchanged(site) {
        let top_name = path.split('/').next().unwrap_or_default();
        if !listed.contains(top_name) {
            witnesses.entry(top_name).or_insert(path);
        }
    }
    for path in witnesses.into_values() {
        if client.attempt(&format!("verify {path}"), |remote| remote.size(path))? == Size::NoFile {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Puts in doubt each file that the site keeps, and that the server lacks or holds at another size.
pub fn every_size(
    manifest: &mut ServerManifest,
    site: &Manifest,
    client: &Client,
) -> Result<(), Fault> {
    let unchanged = manifest.unchanged(site);
    let manifest = Mutex::new(manifest);
    client
        .console
        .begin("Verifying", unchanged.len() as u64, None);
    let outcome = client.pool.for_each(&unchanged, |&(path, &digest)| {
        let size = client.attempt(&format!("verify {path}"), |remote| remote.size(path))?;
        if size != Size::Of(digest.length) {
            client
                .console
                .detail(&format!("missing or of another size: {path}"));
            lock(&manifest).announce(path, digest);
        }
        client.console.advance(1, 0);
        Ok(())
    });
    client.console.end();
    outcome
}

/// Puts every file of the site in doubt, for `--all`.
pub fn doubt_all(manifest: &mut ServerManifest, site: &Manifest) {
    for (path, &digest) in manifest.unchanged(site) {
        manifest.announce(path, digest);
    }
}
