//! Gives an uploaded file its final name, without ever losing the file that has that name now.
//!
//! Servers answer alike when they do not overwrite and when they protect a name. In the first case
//! the old file has to be moved away. In the second it must not be, since it could not be moved
//! back. So before it moves a file, this module tries two renames that change nothing, and compares
//! the answers with those for a file of its own.

use std::sync::{Mutex, OnceLock};

use crate::output::manifest::STATE_PREFIX;
use crate::support::locking::lock;
use crate::sync::names;
use crate::sync::transport::remote::{Fault, Remote, refusal_in};

#[derive(Default)]
pub struct Replacer {
    usual: OnceLock<UsualAnswers>,
    /// Held while somebody else's file is moved. Another of them may be a link to it, which vsftpd
    /// would not rename during the moment in which it leads nowhere.
    keeping: Mutex<()>,
}

/// What the server answers about a file that it does not protect.
struct UsualAnswers {
    /// Whether the file may be renamed to the name that it has.
    renames_to_itself: bool,
    /// The last word of the refusal to rename something to a path below the file, such as the
    /// "directory" of "Not a directory". `None` if the refusal ends in the path, and so tells
    /// nothing.
    word_for_path_below: Option<String>,
}

impl Replacer {
    /// Renames `temporary` to `path`. A file at `path` is the tool's own, and is gone afterwards.
    pub fn replace(
        &self,
        remote: &mut dyn Remote,
        temporary: &str,
        path: &str,
    ) -> Result<(), Fault> {
        let Some(refusal) = refusal_in(remote.rename(temporary, path))? else {
            return Ok(());
        };
        if !remote.has_file(path)? {
            return Err(refusal);
        }
        self.require_unprotected(remote, temporary, path)?;
        let displaced = names::displaced_by(temporary);
        if refusal_in(remote.rename(path, &displaced))?.is_some() {
            // An interrupted run may have left a file of that name.
            remote.delete(&displaced)?;
            remote.rename(path, &displaced)?;
        }
        take_place_or_restore(remote, temporary, path, &displaced)?;
        remote.delete(&displaced)
    }

    /// Renames `temporary` to `path`, after moving somebody else's file from there to `kept`.
    pub fn replace_keeping(
        &self,
        remote: &mut dyn Remote,
        temporary: &str,
        path: &str,
        kept: &str,
    ) -> Result<(), Fault> {
        let _one_at_a_time = lock(&self.keeping);
        let is_moved_already = remote.has_name(kept)? || !remote.has_name(path)?;
        if is_moved_already {
            return self.replace(remote, temporary, path);
        }
        // The test would move `temporary` into a folder, or through a link.
        if remote.has_file(path)? {
            self.require_unprotected(remote, temporary, path)?;
        }
        remote.rename(path, kept)?;
        take_place_or_restore(remote, temporary, path, kept)
    }

    /// Fails with the server's refusal if it would not let a file have the name `path`, even with
    /// that name free.
    fn require_unprotected(
        &self,
        remote: &mut dyn Remote,
        temporary: &str,
        path: &str,
    ) -> Result<(), Fault> {
        let usual = match self.usual.get() {
            Some(usual) => usual,
            None => {
                let answers = UsualAnswers::ask(remote, temporary)?;
                self.usual.get_or_init(|| answers)
            }
        };
        if usual.renames_to_itself {
            remote.rename(path, path)?;
        }
        if let Some(usual_word) = &usual.word_for_path_below
            && let Some(refusal) = rename_below(remote, temporary, path)?
            && last_word(&refusal) != *usual_word
        {
            return Err(refusal);
        }
        Ok(())
    }
}

impl UsualAnswers {
    fn ask(remote: &mut dyn Remote, own_file: &str) -> Result<Self, Fault> {
        let renames_to_itself = refusal_in(remote.rename(own_file, own_file))?.is_none();
        let word = rename_below(remote, own_file, own_file)?.map(|refusal| last_word(&refusal));
        let word_for_path_below = word.filter(|word| !word.contains(STATE_PREFIX));
        Ok(Self {
            renames_to_itself,
            word_for_path_below,
        })
    }
}

/// Asks to rename `temporary` to a path below the file `path`, and returns the refusal. A server
/// that protects `path` says so, where any other finds that `path` is no folder.
fn rename_below(
    remote: &mut dyn Remote,
    temporary: &str,
    path: &str,
) -> Result<Option<Fault>, Fault> {
    let below = format!("{path}/{STATE_PREFIX}tmp");
    let refusal = refusal_in(remote.rename(temporary, &below))?;
    if refusal.is_none() {
        // A server in front of an object store has no real folders, and so it obliges.
        remote.rename(&below, temporary)?;
    }
    Ok(refusal)
}

fn last_word(refusal: &Fault) -> String {
    let text = refusal.to_string();
    text.split_whitespace()
        .last()
        .unwrap_or_default()
        .to_owned()
}

/// Renames `temporary` to the free name `path`. If that is refused, the old file comes back from
/// `aside`.
fn take_place_or_restore(
    remote: &mut dyn Remote,
    temporary: &str,
    path: &str,
    aside: &str,
) -> Result<(), Fault> {
    let Some(refusal) = refusal_in(remote.rename(temporary, path))? else {
        return Ok(());
    };
    match refusal_in(remote.rename(aside, path))? {
        None => Err(refusal),
        Some(_) => Err(Fault::new(
            refusal.cause,
            format!("{refusal}; the old file is now {aside}"),
        )),
    }
}
