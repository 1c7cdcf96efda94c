//! One logged-in FTP connection, and the ways in which servers differ.

use std::io::{self, Read};
use std::net::Shutdown;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpResult, Mode, RustlsFtpStream, Status, TlsStream, TransferStream};

use super::address::Security;
use super::reply::{
    FILE_UNAVAILABLE, FIRST_PERMANENT, NAME_NOT_ALLOWED, code, fault, is_about_session_reuse,
    is_declined, tls_error, unless_declined,
};
use super::{Server, socket};
use crate::sync::remote::{Fault, Remote, folders_above};

const DONE: &[Status] = &[Status::RequestedFileActionOk, Status::CommandOk];

pub struct Session<'a> {
    server: &'a Server,
    ftp: RustlsFtpStream,
    /// Whether the latest passive transfer got a data connection. Without one, the fault is that of EPSV or PASV.
    data_connected: Arc<AtomicBool>,
    can_use_pasv: bool,
    asked_for_utf_8: bool,
    rename_overwrites: bool,
}

impl<'a> Session<'a> {
    pub fn open(server: &'a Server) -> Result<Self, Fault> {
        Self::log_in(server).map_err(|error| match tls_error(&error) {
            Some(cause) => Fault::fatal(format!("TLS failed: {cause}")),
            None => fault(server, &error),
        })
    }

    fn log_in(server: &'a Server) -> FtpResult<Self> {
        let Server {
            address,
            login,
            tuning,
            ..
        } = server;
        let (host, timeout) = (address.host.as_str(), tuning.timeout);
        let control =
            socket::connect((host, address.port), timeout).map_err(FtpError::ConnectionError)?;
        let can_use_pasv = control.peer_addr().is_ok_and(|peer| peer.is_ipv4());
        let mut ftp = match &server.tls {
            None => RustlsFtpStream::connect_with_stream(control)?,
            Some(tls) if address.security == Security::Implicit => {
                RustlsFtpStream::connect_secure_implicit_with_stream(
                    control,
                    tls.connector(),
                    host,
                )?
            }
            Some(tls) => {
                RustlsFtpStream::connect_with_stream(control)?.into_secure(tls.connector(), host)?
            }
        };
        ftp.login(&login.user, &login.password)?;
        if address.security == Security::Implicit {
            ftp.custom_command("PBSZ 0", DONE)?;
            ftp.custom_command("PROT P", DONE)?;
        }
        ftp.transfer_type(FileType::Binary)?;

        // Behind NAT a server names an address that only it can reach, and no server should steer us to another host.
        ftp.set_passive_nat_workaround(true);
        let data_connected = Arc::new(AtomicBool::new(false));
        let connected = Arc::clone(&data_connected);
        let ftp = ftp.passive_stream_builder(move |place| {
            let data = socket::connect(place, timeout).map_err(FtpError::ConnectionError)?;
            connected.store(true, Ordering::Relaxed);
            Ok(data)
        });
        let ftp = if tuning.passive {
            ftp
        } else {
            ftp.active_mode(timeout)
        };
        Ok(Self {
            server,
            ftp,
            data_connected,
            can_use_pasv,
            asked_for_utf_8: false,
            rename_overwrites: true,
        })
    }

    /// Runs one exchange about `path`. Commands name it in full, which spares the round trips of `CWD`.
    fn at<T>(
        &mut self,
        path: &str,
        exchange: impl FnOnce(&mut Self, &str) -> FtpResult<T>,
    ) -> Result<T, Fault> {
        let server = self.server;
        let path = format!("{}{path}", server.address.home);
        if !path.is_ascii() && !self.asked_for_utf_8 {
            // Windows servers need telling. Most others refuse, and take names as bytes anyway.
            unless_declined(self.ftp.opts("UTF8", Some("ON")))
                .map_err(|error| fault(server, &error))?;
            self.asked_for_utf_8 = true;
        }
        exchange(self, &path).map_err(|error| fault(server, &error))
    }

    /// Opens a data connection with `start`, moves the bytes with `carry`, and reads the closing reply.
    fn transfer<T: TlsStream>(
        &mut self,
        start: impl Fn(&mut RustlsFtpStream) -> FtpResult<TransferStream<T>>,
        carry: impl FnOnce(&mut TransferStream<T>) -> io::Result<()>,
    ) -> FtpResult<()> {
        let outcome = self.open_data(start).and_then(|mut data| {
            let carried = socket::tune(data.get_ref().get_ref(), self.server.tuning.timeout)
                .and_then(|()| carry(&mut data));
            if carried.as_ref().is_err_and(socket::is_timeout) {
                // Or else closing the transfer would wait out the same silence again.
                let _ = data.get_ref().get_ref().shutdown(Shutdown::Both);
                let _ = self.ftp.get_ref().shutdown(Shutdown::Both);
            }
            match data.finish() {
                // "Disk full" says more than the "broken pipe" that it caused.
                Err(reply @ FtpError::UnexpectedResponse(_)) => Err(reply),
                finished => carried.map_err(FtpError::ConnectionError).and(finished),
            }
        });
        match (&self.server.tls, outcome) {
            (Some(tls), Err(FtpError::UnexpectedResponse(reply)))
                if is_about_session_reuse(&reply.body) =>
            {
                tls.keep_to_version_1_2();
                let reply = String::from_utf8_lossy(&reply.body).into_owned();
                Err(FtpError::ConnectionError(io::Error::other(reply)))
            }
            (_, outcome) => outcome,
        }
    }

    /// Prefers EPSV, and turns to PASV when a server lacks it or a firewall does not open its ports.
    fn open_data<T>(
        &mut self,
        start: impl Fn(&mut RustlsFtpStream) -> FtpResult<T>,
    ) -> FtpResult<T> {
        if !self.server.tuning.passive {
            return start(&mut self.ftp);
        }
        let mode = |pasv| {
            if pasv {
                Mode::Passive
            } else {
                Mode::ExtendedPassive
            }
        };
        let uses_pasv = self.can_use_pasv && self.server.uses_pasv.load(Ordering::Relaxed);
        self.ftp.set_mode(mode(uses_pasv));
        self.data_connected.store(false, Ordering::Relaxed);
        let outcome = start(&mut self.ftp);
        if let Err(error) = &outcome
            && self.can_use_pasv
            && !self.data_connected.load(Ordering::Relaxed)
        {
            // Switching in both directions keeps one dropped connection from ruling out the only mode that works.
            self.server.uses_pasv.store(!uses_pasv, Ordering::Relaxed);
            if matches!(code(error), Some(FIRST_PERMANENT..)) {
                self.ftp.set_mode(mode(!uses_pasv));
                return start(&mut self.ftp);
            }
        }
        outcome
    }

    fn size_of(&mut self, path: &str) -> FtpResult<Option<u64>> {
        Ok(unless_declined(self.ftp.size(path))?.map(|size| size as u64))
    }

    /// Renames `from`, and deletes `to` first on a server that does not overwrite.
    fn replace(&mut self, from: &str, to: &str) -> FtpResult<()> {
        if self.rename_overwrites {
            self.ftp
                .custom_command(format!("RNFR {from}"), &[Status::RequestFilePending])?;
            match self.ftp.custom_command(format!("RNTO {to}"), DONE) {
                Err(error) if matches!(code(&error), Some(FILE_UNAVAILABLE | NAME_NOT_ALLOWED)) => {
                }
                outcome => return outcome.map(drop),
            }
        }
        if unless_declined(self.ftp.rm(to))?.is_some() {
            self.rename_overwrites = false;
        }
        self.ftp.rename(from, to)
    }
}

impl Remote for Session<'_> {
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault> {
        self.at(path, |session, path| {
            let mut bytes = Vec::new();
            let receive =
                |data: &mut TransferStream<_>| match data.take(limit).read_to_end(&mut bytes) {
                    // Many servers hang up without closing TLS. The manifest has a checksum of its own.
                    Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(()),
                    outcome => outcome.map(drop),
                };
            match session.transfer(|ftp| ftp.retr_as_stream(path), receive) {
                Err(error) if code(&error) == Some(FILE_UNAVAILABLE) => Ok(None),
                outcome => outcome.map(|()| Some(bytes)),
            }
        })
    }

    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault> {
        self.at(path, |session, path| {
            session.transfer(
                |ftp| ftp.put_with_stream(path),
                |data| socket::send(content, data.get_mut()),
            )
        })
    }

    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault> {
        self.at(path, Self::size_of)
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        let from = format!("{}{from}", self.server.address.home);
        self.at(to, |session, to| session.replace(&from, to))
    }

    fn delete(&mut self, path: &str) -> Result<(), Fault> {
        self.at(path, |session, path| match session.ftp.rm(path) {
            // One code stands for both "no such file" and "not allowed".
            Err(error) if is_declined(&error) && session.size_of(path)?.is_none() => Ok(()),
            outcome => outcome,
        })
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        let is_home = path.is_empty();
        self.at(path, |session, path| {
            let mut make = |folder| unless_declined(session.ftp.mkdir(folder)).map(drop);
            if is_home {
                folders_above(path).skip(1).try_for_each(make)
            } else {
                make(path)
            }
        })
    }

    fn remove_folder(&mut self, path: &str) -> Result<(), Fault> {
        self.at(path, |session, path| {
            unless_declined(session.ftp.rmdir(path)).map(drop)
        })
    }
}

impl Drop for Session<'_> {
    /// Says goodbye, so that the server frees the login at once, and does not wait for the answer.
    fn drop(&mut self) {
        let tuned = socket::tune(&self.ftp.get_ref(), Duration::from_millis(1));
        if tuned.is_ok() {
            let _ = self.ftp.quit();
        }
    }
}
