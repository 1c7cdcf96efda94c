//! Asks the server what the manifest cannot say, wherever a sync is about to work. This changes
//! nothing there.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use super::existing::{self, ExistingFile};
use super::plan::{Survey, folders_of};
use crate::output::manifest::{Digest, Manifest};
use crate::output::stamp::UNMARKED;
use crate::support::locking::lock;
use crate::support::paths::{self, folders_above};
use crate::sync::connection::client::Client;
use crate::sync::manifest::{ServerFile, ServerManifest, UploadState};
use crate::sync::names;
use crate::sync::transport::remote::{Fault, FileKind, ListedFile};

/// Surveys the server, and enters in `manifest` the files that turn out to be the tool's own. `top`
/// is the listing of the site's folder.
pub fn survey(
    manifest: &mut ServerManifest,
    site: &Manifest,
    top: Vec<ListedFile>,
    client: &Client,
) -> Result<Survey, Fault> {
    let folders = explore_folders(manifest, site, &top, client)?;
    let unowned = unowned_paths(manifest, site, &folders.absent);
    let listed = list_around(&unowned, manifest, &top, client)?;
    let existing_files = inspect_paths(unowned, &listed, client)?;
    let mut foreign = adopt_own_files(manifest, site, &existing_files);
    foreign.extend(
        folders
            .blocked
            .into_iter()
            .filter(|path| !manifest.owns(path)),
    );

    let mut kept = BTreeMap::new();
    for path in foreign {
        let hidden = client.attempt(&format!("keep {path}"), |remote| {
            existing::free_kept_name(remote, &path)
        })?;
        kept.insert(path, hidden);
    }
    Ok(Survey {
        absent_folders: folders.absent,
        stray_files: folders.stray_files,
        stray_folders: folders.stray_folders,
        kept,
    })
}

/// What the listings show.
#[derive(Default)]
struct SurveyedFolders {
    absent: BTreeSet<String>,
    /// Those of the absent folders that the site needs, and in whose place there is a file.
    blocked: Vec<String>,
    stray_files: BTreeSet<String>,
    stray_folders: BTreeSet<String>,
}

/// Lists, from the top down, the folders that may lack a subfolder, and those where an interrupted
/// run was at work.
fn explore_folders(
    manifest: &ServerManifest,
    site: &Manifest,
    top: &[ListedFile],
    client: &Client,
) -> Result<SurveyedFolders, Fault> {
    let stored = manifest
        .files
        .iter()
        .filter(|(_, entry)| entry.state == UploadState::Stored);
    let in_doubt = manifest
        .files
        .iter()
        .filter(|(_, entry)| entry.state != UploadState::Stored);
    let present = folders_of(stored.map(|(path, _)| path));
    let disturbed = folders_of(in_doubt.map(|(path, _)| path));
    let needed = folders_of(site.files.keys());
    let uncertain: BTreeSet<&str> = needed
        .union(&disturbed)
        .copied()
        .filter(|folder| !present.contains(folder))
        .collect();

    let mut subfolders = BTreeMap::<&str, Vec<&str>>::new();
    for folder in disturbed.iter().copied().chain([""]) {
        subfolders.insert(folder, Vec::new());
    }
    for folder in uncertain {
        subfolders
            .entry(paths::folder(folder))
            .or_default()
            .push(folder);
    }

    let found = Mutex::new(SurveyedFolders::default());
    for level in names::by_depth(subfolders, |(folder, _)| folder) {
        client.pool.for_each(&level, |(folder, subfolders)| {
            let is_absent = lock(&found).absent.contains(*folder);
            let listing = match *folder {
                "" => top.to_vec(),
                _ if is_absent => Vec::new(),
                _ => client.attempt(&format!("list {folder}"), |remote| remote.list(folder))?,
            };
            lock(&found).take_in(folder, &listing, subfolders);
            Ok(())
        })?;
    }
    let mut found = std::mem::take(&mut *lock(&found));
    found
        .blocked
        .retain(|folder| needed.contains(folder.as_str()));
    Ok(found)
}

impl SurveyedFolders {
    /// Notes the temporary names in the `listing` of `folder`, and which of `subfolders` it lacks.
    fn take_in(&mut self, folder: &str, listing: &[ListedFile], subfolders: &[&str]) {
        for listed in listing
            .iter()
            .filter(|listed| names::is_temporary(&listed.name))
        {
            let path = names::join(folder, &listed.name);
            match listed.kind {
                FileKind::Folder => self.stray_folders.insert(path),
                FileKind::File { .. } | FileKind::Other => self.stray_files.insert(path),
            };
        }
        // On a server that ignores letter case, `Docs` is the folder `docs`.
        let kinds: BTreeMap<String, &ListedFile> = listing
            .iter()
            .map(|listed| (listed.name.to_lowercase(), listed))
            .collect();
        for &subfolder in subfolders {
            let name = paths::file_name(subfolder);
            match kinds.get(&name.to_lowercase()) {
                None => {
                    self.absent.insert(subfolder.to_owned());
                }
                Some(ListedFile {
                    name: listed_name,
                    kind: FileKind::File { .. },
                }) if listed_name == name => {
                    self.absent.insert(subfolder.to_owned());
                    self.blocked.push(subfolder.to_owned());
                }
                Some(_) => {}
            }
        }
    }
}

/// The paths that are to be written or deleted, and that are not known to be the tool's own. Each
/// has the digest of the file that the tool may have put there.
fn unowned_paths<'a>(
    manifest: &'a ServerManifest,
    site: &'a Manifest,
    absent_folders: &BTreeSet<String>,
) -> BTreeMap<&'a String, Digest> {
    let mut expected: BTreeMap<&String, Digest> = BTreeMap::new();
    expected.extend(
        manifest
            .files
            .iter()
            .map(|(path, entry)| (path, entry.digest)),
    );
    expected.extend(site.files.iter().map(|(path, &digest)| (path, digest)));
    let own_folders = folders_of(manifest.files.keys().filter(|path| manifest.owns(path)));
    expected.retain(|path, _| {
        let is_in_absent_folder = folders_above(path).any(|folder| absent_folders.contains(folder));
        !manifest.owns(path) && !own_folders.contains(path.as_str()) && !is_in_absent_folder
    });
    expected
}

/// What listings show in the folders of the `unowned` paths, by path.
fn list_around(
    unowned: &BTreeMap<&String, Digest>,
    manifest: &ServerManifest,
    top: &[ListedFile],
    client: &Client,
) -> Result<BTreeMap<String, FileKind>, Fault> {
    // A server that shows the manifest and hands out nothing would have the whole site kept anew by
    // every sync.
    if manifest.files.is_empty() && top.iter().any(|listed| listed.name == names::MANIFEST) {
        return Ok(BTreeMap::new());
    }
    let folders: BTreeSet<&str> = unowned.keys().map(|path| paths::folder(path)).collect();
    let kinds = Mutex::new(BTreeMap::new());
    client.pool.for_each(&Vec::from_iter(folders), |&folder| {
        let action = match folder {
            "" => "list the site's folder".to_owned(),
            _ => format!("list {folder}"),
        };
        let listing = client.attempt(&action, |remote| remote.list_with_dead_links(folder))?;
        for listed in listing {
            lock(&kinds).insert(names::join(folder, &listed.name), listed.kind);
        }
        Ok(())
    })?;
    let mut kinds = std::mem::take(&mut *lock(&kinds));
    // These may be an interrupted run's own, and the plan treats them as obstacles.
    for folder in folders_of(manifest.files.keys()) {
        kinds.remove(folder);
    }
    Ok(kinds)
}

/// Looks at what is at each of the `expected` paths.
fn inspect_paths(
    expected: BTreeMap<&String, Digest>,
    listed: &BTreeMap<String, FileKind>,
    client: &Client,
) -> Result<BTreeMap<String, ExistingFile>, Fault> {
    let existing_files = Mutex::new(BTreeMap::new());
    client.console.begin("Looking", expected.len() as u64, None);
    let outcome = client
        .pool
        .for_each(&Vec::from_iter(expected), |&(path, digest)| {
            let existing = client.attempt(&format!("look at {path}"), |remote| {
                existing::inspect(remote, path, digest.length, listed.get(path).copied())
            })?;
            lock(&existing_files).insert(path.clone(), existing);
            client.console.advance(1, 0);
            Ok(())
        });
    client.console.end();
    outcome?;
    Ok(std::mem::take(&mut *lock(&existing_files)))
}

/// Enters in `manifest` the files that may be replaced or deleted, and returns the paths of the
/// others that are in the site's way.
fn adopt_own_files(
    manifest: &mut ServerManifest,
    site: &Manifest,
    existing_files: &BTreeMap<String, ExistingFile>,
) -> Vec<String> {
    let has_generated_front_page = matches!(
        existing_files.get("index.html"),
        Some(ExistingFile::Read {
            is_generated: true,
            ..
        })
    );
    // On a server that ignores letter case, `a.html` may be the file that the manifest lists as
    // `A.html`.
    let mut uploaded = BTreeMap::<String, Vec<Digest>>::new();
    for (path, entry) in &manifest.files {
        uploaded
            .entry(path.to_lowercase())
            .or_default()
            .push(entry.digest);
    }

    let mut foreign = Vec::new();
    for (path, existing) in existing_files {
        let wanted = site.files.get(path);
        if let &ExistingFile::Read {
            digest,
            is_generated,
        } = existing
        {
            if wanted == Some(&digest) {
                manifest
                    .files
                    .insert(path.clone(), ServerFile::stored(digest));
                continue;
            }
            let was_uploaded = uploaded
                .get(&path.to_lowercase())
                .is_some_and(|digests| digests.contains(&digest));
            let is_unmarked = has_generated_front_page && UNMARKED.contains(&path.as_str());
            if was_uploaded || is_generated || is_unmarked {
                manifest.files.insert(
                    path.clone(),
                    ServerFile {
                        state: UploadState::Changing,
                        digest,
                    },
                );
                continue;
            }
        }
        if wanted.is_some() && !matches!(existing, ExistingFile::Nobody) {
            foreign.push(path.clone());
        }
    }
    foreign
}
