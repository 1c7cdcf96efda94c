//! Asks the server what the ledger cannot say, wherever a sync is about to work. This changes
//! nothing there.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use super::ledger::{Entry, Ledger, State};
use super::link::Link;
use super::names;
use super::occupant::{self, Occupant};
use super::plan::{Findings, folders_of};
use super::remote::{Fault, Kind, Listed};
use crate::output::manifest::{Digest, Manifest};
use crate::output::stamp::UNMARKED;
use crate::support::locking::lock;
use crate::support::paths::{self, folders_above};

/// Surveys the server, and enters in `ledger` the files that turn out to be the tool's own. `top`
/// is the listing of the site's folder.
pub fn survey(
    ledger: &mut Ledger,
    site: &Manifest,
    top: Vec<Listed>,
    link: &Link,
) -> Result<Findings, Fault> {
    let folders = explore_folders(ledger, site, &top, link)?;
    let unvouched = unvouched_paths(ledger, site, &folders.absent);
    let listed = list_around(&unvouched, ledger, &top, link)?;
    let occupants = inspect_paths(unvouched, &listed, link)?;
    let mut foreign = adopt_own_files(ledger, site, &occupants);
    foreign.extend(
        folders
            .blocked
            .into_iter()
            .filter(|path| !ledger.owns(path)),
    );

    let mut kept = BTreeMap::new();
    for path in foreign {
        let hidden = link.attempt(&format!("keep {path}"), |remote| {
            occupant::free_kept_name(remote, &path)
        })?;
        kept.insert(path, hidden);
    }
    Ok(Findings {
        absent_folders: folders.absent,
        stray_files: folders.stray_files,
        stray_folders: folders.stray_folders,
        kept,
    })
}

/// What the listings show.
#[derive(Default)]
struct Folders {
    absent: BTreeSet<String>,
    /// Those of the absent folders that the site needs, and in whose place there is a file.
    blocked: Vec<String>,
    stray_files: BTreeSet<String>,
    stray_folders: BTreeSet<String>,
}

/// Lists, from the top down, the folders that may lack a subfolder, and those where an interrupted
/// run was at work.
fn explore_folders(
    ledger: &Ledger,
    site: &Manifest,
    top: &[Listed],
    link: &Link,
) -> Result<Folders, Fault> {
    let stored = ledger
        .files
        .iter()
        .filter(|(_, entry)| entry.state == State::Stored);
    let in_doubt = ledger
        .files
        .iter()
        .filter(|(_, entry)| entry.state != State::Stored);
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

    let found = Mutex::new(Folders::default());
    for level in names::by_depth(subfolders, |(folder, _)| folder) {
        link.pool.for_each(&level, |(folder, subfolders)| {
            let is_absent = lock(&found).absent.contains(*folder);
            let listing = match *folder {
                "" => top.to_vec(),
                _ if is_absent => Vec::new(),
                _ => link.attempt(&format!("list {folder}"), |remote| remote.list(folder))?,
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

impl Folders {
    /// Notes the temporary names in the `listing` of `folder`, and which of `subfolders` it lacks.
    fn take_in(&mut self, folder: &str, listing: &[Listed], subfolders: &[&str]) {
        for listed in listing
            .iter()
            .filter(|listed| names::is_temporary(&listed.name))
        {
            let path = names::join(folder, &listed.name);
            match listed.kind {
                Kind::Folder => self.stray_folders.insert(path),
                Kind::File { .. } | Kind::Other => self.stray_files.insert(path),
            };
        }
        // On a server that ignores letter case, `Docs` is the folder `docs`.
        let kinds: BTreeMap<String, &Listed> = listing
            .iter()
            .map(|listed| (listed.name.to_lowercase(), listed))
            .collect();
        for &subfolder in subfolders {
            let name = paths::file_name(subfolder);
            match kinds.get(&name.to_lowercase()) {
                None => {
                    self.absent.insert(subfolder.to_owned());
                }
                Some(Listed {
                    name: listed_name,
                    kind: Kind::File { .. },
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
fn unvouched_paths<'a>(
    ledger: &'a Ledger,
    site: &'a Manifest,
    absent_folders: &BTreeSet<String>,
) -> BTreeMap<&'a String, Digest> {
    let mut expected: BTreeMap<&String, Digest> = BTreeMap::new();
    expected.extend(
        ledger
            .files
            .iter()
            .map(|(path, entry)| (path, entry.digest)),
    );
    expected.extend(site.files.iter().map(|(path, &digest)| (path, digest)));
    let own_folders = folders_of(ledger.files.keys().filter(|path| ledger.owns(path)));
    expected.retain(|path, _| {
        let is_in_absent_folder = folders_above(path).any(|folder| absent_folders.contains(folder));
        !ledger.owns(path) && !own_folders.contains(path.as_str()) && !is_in_absent_folder
    });
    expected
}

/// What listings show in the folders of the `unvouched` paths, by path.
fn list_around(
    unvouched: &BTreeMap<&String, Digest>,
    ledger: &Ledger,
    top: &[Listed],
    link: &Link,
) -> Result<BTreeMap<String, Kind>, Fault> {
    // A server that shows the ledger and hands out nothing would have the whole site kept anew by
    // every sync.
    if ledger.files.is_empty() && top.iter().any(|listed| listed.name == names::LEDGER) {
        return Ok(BTreeMap::new());
    }
    let folders: BTreeSet<&str> = unvouched.keys().map(|path| paths::folder(path)).collect();
    let kinds = Mutex::new(BTreeMap::new());
    link.pool.for_each(&Vec::from_iter(folders), |&folder| {
        let action = match folder {
            "" => "list the site's folder".to_owned(),
            _ => format!("list {folder}"),
        };
        let listing = link.attempt(&action, |remote| remote.list_with_dead_links(folder))?;
        for listed in listing {
            lock(&kinds).insert(names::join(folder, &listed.name), listed.kind);
        }
        Ok(())
    })?;
    let mut kinds = std::mem::take(&mut *lock(&kinds));
    // These may be an interrupted run's own, and the plan treats them as obstacles.
    for folder in folders_of(ledger.files.keys()) {
        kinds.remove(folder);
    }
    Ok(kinds)
}

/// Looks at what is at each of the `expected` paths.
fn inspect_paths(
    expected: BTreeMap<&String, Digest>,
    listed: &BTreeMap<String, Kind>,
    link: &Link,
) -> Result<BTreeMap<String, Occupant>, Fault> {
    let occupants = Mutex::new(BTreeMap::new());
    link.console.begin("Looking", expected.len() as u64, None);
    let outcome = link
        .pool
        .for_each(&Vec::from_iter(expected), |&(path, digest)| {
            let occupant = link.attempt(&format!("look at {path}"), |remote| {
                occupant::inspect(remote, path, digest.length, listed.get(path).copied())
            })?;
            lock(&occupants).insert(path.clone(), occupant);
            link.console.advance(1, 0);
            Ok(())
        });
    link.console.end();
    outcome?;
    Ok(std::mem::take(&mut *lock(&occupants)))
}

/// Enters in `ledger` the files that may be replaced or deleted, and returns the paths of the
/// others that are in the site's way.
fn adopt_own_files(
    ledger: &mut Ledger,
    site: &Manifest,
    occupants: &BTreeMap<String, Occupant>,
) -> Vec<String> {
    let has_generated_front_page = matches!(
        occupants.get("index.html"),
        Some(Occupant::Read {
            is_generated: true,
            ..
        })
    );
    // On a server that ignores letter case, `a.html` may be the file that the ledger lists as
    // `A.html`.
    let mut uploaded = BTreeMap::<String, Vec<Digest>>::new();
    for (path, entry) in &ledger.files {
        uploaded
            .entry(path.to_lowercase())
            .or_default()
            .push(entry.digest);
    }

    let mut foreign = Vec::new();
    for (path, occupant) in occupants {
        let wanted = site.files.get(path);
        if let &Occupant::Read {
            digest,
            is_generated,
        } = occupant
        {
            if wanted == Some(&digest) {
                ledger.files.insert(path.clone(), Entry::stored(digest));
                continue;
            }
            let was_uploaded = uploaded
                .get(&path.to_lowercase())
                .is_some_and(|digests| digests.contains(&digest));
            let is_unmarked = has_generated_front_page && UNMARKED.contains(&path.as_str());
            if was_uploaded || is_generated || is_unmarked {
                ledger.files.insert(
                    path.clone(),
                    Entry {
                        state: State::Changing,
                        digest,
                    },
                );
                continue;
            }
        }
        if wanted.is_some() && !matches!(occupant, Occupant::Nobody) {
            foreign.push(path.clone());
        }
    }
    foreign
}
