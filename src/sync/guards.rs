//! The checks that stop a sync from wiping a site by mistake.

use std::fs;
use std::path::Path;

use super::connection::client::Client;
use super::manifest::ServerManifest;
use super::transport::remote::{Fault, MAX_FETCHED_BYTES};
use crate::links::{CONTRACT_ENDING, FRONT_PAGE, Page};
use crate::output::manifest::{Manifest, is_mass_delete};
use crate::support::paths;
use crate::support::text::counted;

/// The server holds another site if most of its classes would go, and its front page has another
/// title. Either alone happens to one site, when it is rearranged or renamed.
pub fn refuse_other_site(
    manifest: &ServerManifest,
    site: &Manifest,
    site_dir: &Path,
    site_name: Option<&str>,
    client: &Client,
) -> Result<(), Fault> {
    let (staying, going): (Vec<_>, Vec<_>) = telling_pages(manifest)
        .into_iter()
        .partition(|path| site.files.contains_key(path));
    if going.len() <= staying.len() || !manifest.owns(FRONT_PAGE) {
        return Ok(());
    }
    let served = client.attempt(&format!("read {FRONT_PAGE}"), |remote| {
        remote.fetch(FRONT_PAGE, MAX_FETCHED_BYTES)
    })?;
    let Some(theirs) = served.and_then(|page| title_of(&page)) else {
        return Ok(());
    };
    let is_another = match fs::read(site_dir.join(FRONT_PAGE)) {
        Ok(page) => title_of(&page).is_some_and(|ours| ours != theirs),
        // A dry run of a first `publish` has no front page to read.
        Err(_) => site_name.is_some_and(|name| !theirs.contains(name)),
    };
    if !is_another {
        return Ok(());
    }
    Err(Fault::fatal(format!(
        "the server's folder holds another site, {theirs:?}, and this would delete {} of it; \
         choose another folder, or pass --allow-mass-delete if that is meant",
        counted(count_deletions(manifest, site), "file")
    )))
}

/// The pages by which the server's site is known. Those of classes tell best, since two sites may
/// well share the names of projects and guides. Eiffel-View's templates leave no sign of them.
fn telling_pages(manifest: &ServerManifest) -> Vec<String> {
    let listed = manifest.files.keys();
    let class_pages: Vec<String> = listed
        .clone()
        .filter_map(|path| path.strip_suffix(CONTRACT_ENDING))
        .map(|stem| format!("{stem}.html"))
        .collect();
    if !class_pages.is_empty() {
        return class_pages;
    }
    // Any two sites have these pages in common, so they say nothing of whether two are the same.
    let common = Page::COMMON.into_iter().filter_map(Page::usual_path);
    let common: Vec<String> = common.map(|(path, _)| path).collect();
    listed
        .filter(|path| paths::has_extension(path, &["html"]) && !common.contains(path))
        .cloned()
        .collect()
}

fn count_deletions(manifest: &ServerManifest, site: &Manifest) -> usize {
    let listed = manifest.files.keys();
    listed
        .filter(|path| !site.files.contains_key(*path))
        .count()
}

fn title_of(page: &[u8]) -> Option<String> {
    let page = String::from_utf8_lossy(page);
    let (_, from_title) = page.split_once("<title>")?;
    let (title, _) = from_title.split_once("</title>")?;
    Some(htmlize::unescape(title.trim()).into_owned())
}

pub fn refuse_mass_delete(manifest: &ServerManifest, site: &Manifest) -> Result<(), Fault> {
    let total = manifest.files.len();
    let deleted = count_deletions(manifest, site);
    if is_mass_delete(deleted, total) {
        return Err(Fault::fatal(format!(
            "this would delete {deleted} of the {total} files on the server; pass --allow-mass-delete if that is meant"
        )));
    }
    Ok(())
}
