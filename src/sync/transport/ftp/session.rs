//! One logged-in FTP connection, and the commands behind each step of a sync.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpResult, Status};

use super::channel::{self, Ftp};
use super::reply::{
    self, FILE_BUSY, FILE_UNAVAILABLE, SUPERFLUOUS_COMMAND, code, is_declined, is_unsupported,
    unless_declined,
};
use super::{FtpServer, Tls, socket};
use crate::sync::transport::remote::{Fault, ListedFile, Remote, Size};

/// The replies to a command that was carried out.
pub const DONE: &[Status] = &[Status::RequestedFileActionOk, Status::CommandOk];

pub struct FtpSession<'a> {
    pub server: &'a FtpServer,
    pub ftp: Ftp,
    /// Whether the latest passive transfer got a data connection. Without one, the fault is that of
    /// EPSV or PASV.
    pub data_connected: Arc<AtomicBool>,
    /// PASV is for IPv4 alone.
    pub can_use_pasv: bool,
    /// Whether this connection has set its umask.
    pub has_umask: bool,
    asked_for_utf_8: bool,
}

impl<'a> FtpSession<'a> {
    pub fn open(server: &'a FtpServer) -> Result<Self, Fault> {
        let ftp = log_in(server).map_err(|error| reply::login_fault(server, &error))?;
        let can_use_pasv = ftp.get_ref().peer_addr().is_ok_and(|peer| peer.is_ipv4());

        let timeout = server.tuning.timeout;
        let data_connected = Arc::new(AtomicBool::new(false));
        let connected = Arc::clone(&data_connected);
        let mut ftp = ftp.passive_stream_builder(move |place| {
            let data = socket::connect(place, timeout).map_err(FtpError::ConnectionError)?;
            connected.store(true, Ordering::Relaxed);
            Ok(data)
        });
        // Behind NAT a server names an address that only it can reach, and no server should steer
        // us to another host.
        ftp.set_passive_nat_workaround(true);
        if !server.tuning.passive {
            ftp = ftp.active_mode(timeout);
        }
        Ok(Self {
            server,
            ftp,
            data_connected,
            can_use_pasv,
            has_umask: false,
            asked_for_utf_8: false,
        })
    }

    /// Runs one exchange about `path`. Commands name it in full, which spares the round trips of
    /// `CWD`.
    fn at<T>(
        &mut self,
        path: &str,
        exchange: impl FnOnce(&mut Self, &str) -> FtpResult<T>,
    ) -> Result<T, Fault> {
        let server = self.server;
        let path = server.address.full_path(path);
        if !path.is_ascii() {
            self.ask_for_utf_8()
                .map_err(|error| reply::fault(server, &error))?;
        }
        exchange(self, &path).map_err(|error| reply::fault(server, &error))
    }

    /// Windows servers need telling. Most others refuse, and take names as bytes anyway.
    fn ask_for_utf_8(&mut self) -> FtpResult<()> {
        if !self.asked_for_utf_8 {
            unless_declined(self.ftp.opts("UTF8", Some("ON")))?;
            self.asked_for_utf_8 = true;
        }
        Ok(())
    }

    fn size_of(&mut self, path: &str) -> FtpResult<Size> {
        match self.ftp.size(path) {
            Ok(length) => Ok(Size::Of(length as u64)),
            Err(error) if is_unsupported(&error) => Ok(Size::Untold),
            Err(error) if is_declined(&error) => Ok(Size::NoFile),
            Err(error) => Err(error),
        }
    }

    /// Makes the folder with this full path, unless the server declines.
    fn make(&mut self, folder: &str) -> FtpResult<()> {
        self.before_creating()?;
        let is_new = unless_declined(self.ftp.mkdir(folder))?.is_some();
        self.after_making(folder, is_new)
    }
}

fn log_in(server: &FtpServer) -> FtpResult<Ftp> {
    let mut ftp = channel::open(server, server.tls.as_ref().map(Tls::for_session))?;
    match ftp.login(&server.login.user, &server.login.password) {
        // The server needed no password.
        Err(error) if code(&error) == Some(SUPERFLUOUS_COMMAND) => {}
        outcome => outcome?,
    }
    if server.tls.is_some() {
        // These two have the data connections use TLS as well.
        ftp.custom_command("PBSZ 0", DONE)?;
        ftp.custom_command("PROT P", DONE)?;
    }
    ftp.transfer_type(FileType::Binary)?;
    Ok(ftp)
}

impl Remote for FtpSession<'_> {
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault> {
        self.at(path, |session, path| {
            let error = match session.download(&format!("RETR {path}"), limit) {
                Ok(bytes) => return Ok(Some(bytes)),
                Err(error) => error,
            };
            match code(&error) {
                Some(FILE_UNAVAILABLE) => Ok(None),
                // This should mean "try again", but some servers say it of a missing file.
                Some(FILE_BUSY) => match session.size_of(path)? {
                    Size::Of(_) => Err(error),
                    Size::NoFile | Size::Untold => Ok(None),
                },
                _ => Err(error),
            }
        })
    }

    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault> {
        self.at(path, |session, path| {
            session.before_creating()?;
            session.upload(&format!("STOR {path}"), content)?;
            session.after_storing(path)
        })
    }

    fn size(&mut self, path: &str) -> Result<Size, Fault> {
        self.at(path, Self::size_of)
    }

    fn list(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault> {
        self.at(folder, Self::listing)
    }

    fn list_with_dead_links(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault> {
        self.at(folder, Self::listing_with_dead_links)
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        if !to.is_ascii() {
            // Nothing may come between RNFR and RNTO.
            self.at(to, |session, _| session.ask_for_utf_8())?;
        }
        self.at(from, |session, from| {
            session
                .ftp
                .custom_command(format!("RNFR {from}"), &[Status::RequestFilePending])
        })?;
        self.at(to, |session, to| {
            session.ftp.custom_command(format!("RNTO {to}"), DONE)
        })?;
        Ok(())
    }

    fn delete(&mut self, path: &str) -> Result<(), Fault> {
        self.at(path, |session, path| match session.ftp.rm(path) {
            // One code stands for both "no such file" and "not allowed".
            Err(error) if is_declined(&error) => match session.size_of(path)? {
                Size::Of(_) => Err(error),
                Size::NoFile | Size::Untold => Ok(()),
            },
            outcome => outcome,
        })
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        if !path.is_empty() {
            return self.at(path, Self::make);
        }
        let mut folders = self.server.address.home_folders();
        self.at(path, |session, _| {
            folders.try_for_each(|folder| session.make(folder))
        })
    }

    fn remove_folder(&mut self, path: &str) -> Result<(), Fault> {
        self.at(path, |session, path| {
            unless_declined(session.ftp.rmdir(path)).map(drop)
        })
    }
}

impl Drop for FtpSession<'_> {
    /// Says goodbye, so that the server frees the login at once, and does not wait for the answer.
    fn drop(&mut self) {
        let tuned = socket::tune(&self.ftp.get_ref(), Duration::from_millis(1));
        if tuned.is_ok() {
            let _ = self.ftp.quit();
        }
    }
}
