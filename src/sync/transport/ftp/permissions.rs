//! Keeps uploads readable by the web server, on an FTP server whose umask would hide them.
//!
//! The mode of the first file that a sync stores shows whether the server needs help. That is one
//! question for each sync, and a server that needs none is asked nothing more.

use suppaftp::{FtpResult, Status};

use super::reply::unless_declined;
use super::session::{DONE, FtpSession};
use crate::output::manifest::STATE_PREFIX;
use crate::support::locking::lock;
use crate::sync::transport::modes::{self, PUBLIC_FILE, PUBLIC_FOLDER};

/// The replies to STAT.
const STATUS: &[Status] = &[Status::System, Status::Directory, Status::File];

#[derive(Default)]
pub struct Permissions {
    help: ModeFix,
    /// The folders that were made while the help was still unknown.
    early_folders: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum ModeFix {
    #[default]
    Unknown,
    NotNeeded,
    /// `SITE UMASK`, once on each connection.
    Umask,
    /// `SITE CHMOD`, on each new file and folder.
    Chmod,
    Refused,
}

impl Permissions {
    pub fn warning(&self) -> Option<String> {
        if self.help != ModeFix::Refused {
            return None;
        }
        Some("the server makes new files unreadable for other users, such as the web server's, and refuses to \
              change their mode; ask for a umask of 022".to_owned())
    }
}

impl FtpSession<'_> {
    pub fn before_creating(&mut self) -> FtpResult<()> {
        if self.help() == ModeFix::Umask {
            self.set_umask()?;
        }
        Ok(())
    }

    pub fn after_storing(&mut self, path: &str) -> FtpResult<()> {
        match self.help() {
            ModeFix::Unknown => self.choose_help(path),
            ModeFix::Chmod => self.chmod(PUBLIC_FILE, path).map(drop),
            ModeFix::NotNeeded | ModeFix::Umask | ModeFix::Refused => Ok(()),
        }
    }

    /// `is_new` says whether the server made the folder, as opposed to refusing because it exists.
    pub fn after_making(&mut self, folder: &str, is_new: bool) -> FtpResult<()> {
        match self.help() {
            ModeFix::Unknown if is_new => lock(&self.server.permissions)
                .early_folders
                .push(folder.to_owned()),
            ModeFix::Chmod if is_new || modes::may_be_reset(folder) => {
                self.chmod(PUBLIC_FOLDER, folder)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn help(&self) -> ModeFix {
        lock(&self.server.permissions).help
    }

    /// Finds out what help the server needs and takes, from the file that was just stored at
    /// `path`.
    fn choose_help(&mut self, path: &str) -> FtpResult<()> {
        let help = if self.is_private(path)? {
            let can_chmod = self.chmod(PUBLIC_FILE, path)?;
            self.open_early_folders()?;
            if self.set_umask()? {
                ModeFix::Umask
            } else if can_chmod {
                ModeFix::Chmod
            } else {
                ModeFix::Refused
            }
        } else {
            ModeFix::NotNeeded
        };
        lock(&self.server.permissions).help = help;
        Ok(())
    }

    /// Whether the server shows the file with a mode such as `-rw-------`.
    fn is_private(&mut self, path: &str) -> FtpResult<bool> {
        let reply = self.ftp.custom_command(format!("STAT {path}"), STATUS);
        let Some(reply) = unless_declined(reply)? else {
            return Ok(false);
        };
        let text = String::from_utf8_lossy(&reply.body);
        Ok(text.split_whitespace().any(is_private_mode))
    }

    fn open_early_folders(&mut self) -> FtpResult<()> {
        let server = self.server;
        let mut folders = lock(&server.permissions).early_folders.clone();
        // A site's folder with nothing but the tool's state in it may come from a run that was
        // stopped just here.
        let listing = self.listing(&server.address.home)?;
        if listing
            .iter()
            .all(|listed| listed.name.starts_with(STATE_PREFIX))
        {
            folders.extend(server.address.home_folders().last().map(str::to_owned));
        }
        for folder in folders {
            self.chmod(PUBLIC_FOLDER, &folder)?;
        }
        Ok(())
    }

    /// Returns whether the server took the command.
    fn set_umask(&mut self) -> FtpResult<bool> {
        if !self.has_umask {
            self.has_umask =
                unless_declined(self.ftp.custom_command("SITE UMASK 022", DONE))?.is_some();
        }
        Ok(self.has_umask)
    }

    /// Returns whether the server took the command.
    fn chmod(&mut self, mode: u32, path: &str) -> FtpResult<bool> {
        let reply = self
            .ftp
            .custom_command(format!("SITE CHMOD {mode:o} {path}"), DONE);
        Ok(unless_declined(reply)?.is_some())
    }
}

/// Whether `word` is a file's mode as `ls -l` writes it, and does not let others read.
fn is_private_mode(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [b'-', b'r', b'w', _, _, _, _, b'-', _, _, ..]
    )
}
