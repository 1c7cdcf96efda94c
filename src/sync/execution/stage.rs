//! Uploads the files of a new folder under the folder's temporary name, where no reader can reach
//! them.
//!
//! One listing then checks them all, and one rename publishes them, which saves three round trips
//! for each file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::paths;
use crate::sync::connection::client::Client;
use crate::sync::connection::upload::{Transfer, open_checked};
use crate::sync::names;
use crate::sync::planning::plan::{NewFolder, Put};
use crate::sync::transport::remote::{Fault, FileKind, Remote, Size, refusal_in};

/// A new folder under its temporary name.
pub struct Stage<'a> {
    pub folder: &'a NewFolder,
    /// The names of the files that an interrupted run stored in full.
    inherited: BTreeSet<String>,
}

/// What a file in the temporary folder must be, to be kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Require {
    Whole,
    /// A run may have been stopped between storing a file and setting its mode.
    WholeAndPublic,
}

impl<'a> Stage<'a> {
    /// Makes the temporary folder, or takes over the one that an interrupted run left.
    pub fn open(folder: &'a NewFolder, client: &Client) -> Result<Self, Fault> {
        let mut stage = Self {
            folder,
            inherited: BTreeSet::new(),
        };
        stage.inherited = client.attempt(&format!("create {}", folder.path), |remote| {
            remote.make_folder(&folder.stage)?;
            if folder.is_begun {
                stage.keep_whole_files(remote, Require::WholeAndPublic)
            } else {
                Ok(BTreeSet::new())
            }
        })?;
        Ok(stage)
    }

    /// Where `put` waits until the folder is whole.
    pub fn path_of(&self, put: &Put) -> String {
        names::join(&self.folder.stage, paths::file_name(&put.path))
    }

    pub fn store(&self, put: &Put, site_dir: &Path, client: &Client) -> Result<(), Fault> {
        if self.inherited.contains(paths::file_name(&put.path)) {
            return Ok(());
        }
        let file = open_checked(&site_dir.join(&put.path), put.digest)?;
        let target = self.path_of(put);
        let mut transfer = Transfer::new(&target, put.digest.length, file);
        client.attempt(&format!("upload {}", put.path), |remote| {
            transfer.store(remote)
        })
    }

    /// Makes sure that every file is whole, and sends again those that are not.
    pub fn check(&self, site_dir: &Path, client: &Client) -> Result<(), Fault> {
        let whole = client.attempt(&format!("check {}", self.folder.path), |remote| {
            self.keep_whole_files(remote, Require::Whole)
        })?;
        for put in &self.folder.files {
            if whole.contains(paths::file_name(&put.path)) {
                continue;
            }
            let file = open_checked(&site_dir.join(&put.path), put.digest)?;
            let target = self.path_of(put);
            let mut transfer = Transfer::new(&target, put.digest.length, file);
            client.attempt(&format!("upload {}", put.path), |remote| {
                // The listing may just have left the file out.
                match remote.size(&target)? {
                    Size::Of(size) if size == put.digest.length => Ok(()),
                    _ => transfer.store_and_check(remote),
                }
            })?;
        }
        Ok(())
    }

    /// Gives the folder its name. Returns false if the server refuses, as it does when the folder
    /// exists after all.
    pub fn publish(&self, client: &Client) -> Result<bool, Fault> {
        let NewFolder {
            path, stage, files, ..
        } = self.folder;
        let mut is_retry = false;
        client.attempt(&format!("create {path}"), |remote| {
            if is_retry && let Some(put) = files.first() {
                let only_the_reply_was_lost =
                    !remote.has_file(&self.path_of(put))? && remote.has_file(&put.path)?;
                if only_the_reply_was_lost {
                    return Ok(true);
                }
            }
            is_retry = true;
            Ok(refusal_in(remote.rename(stage, path))?.is_none())
        })
    }

    /// Lists the temporary folder, and deletes all but the wanted files that are whole. Returns
    /// their names.
    fn keep_whole_files(
        &self,
        remote: &mut dyn Remote,
        require: Require,
    ) -> Result<BTreeSet<String>, Fault> {
        let mut wanted_lengths = BTreeMap::new();
        for put in &self.folder.files {
            wanted_lengths.insert(paths::file_name(&put.path), put.digest.length);
        }
        let mut whole = BTreeSet::new();
        for listed in remote.list(&self.folder.stage)? {
            let is_whole = match listed.kind {
                FileKind::File {
                    is_public: false, ..
                } if require == Require::WholeAndPublic => false,
                FileKind::File { length, .. } => {
                    wanted_lengths.get(listed.name.as_str()) == Some(&length)
                }
                FileKind::Folder | FileKind::Other => false,
            };
            if is_whole {
                whole.insert(listed.name);
            } else {
                remote.delete(&names::join(&self.folder.stage, &listed.name))?;
            }
        }
        Ok(whole)
    }
}

/// Deletes a temporary folder that is of no more use, with the files in it.
pub fn discard(remote: &mut dyn Remote, stage: &str) -> Result<(), Fault> {
    let mut previous = Vec::new();
    loop {
        // A server may cut the listing short, so it is asked until it shows nothing new.
        let listing = remote.list(stage)?;
        if listing.is_empty() || listing == previous {
            return remote.remove_folder(stage);
        }
        for listed in &listing {
            remote.delete(&names::join(stage, &listed.name))?;
        }
        previous = listing;
    }
}
