//! Commands that move their bytes over a data connection.

use std::io::{self, Read};
use std::net::Shutdown;
use std::sync::atomic::Ordering;

use suppaftp::{DataStream, FtpError, FtpResult, Mode, Status, TransferStream};

use super::channel::Channel;
use super::reply::{FIRST_PERMANENT, NO_DATA_CONNECTION, code, is_about_session_reuse};
use super::session::FtpSession;
use super::socket::{self, Socket};

/// How often a server is asked for a passive port before its "none is free" counts as a fault.
const REQUESTS_FOR_A_PORT: usize = 3;

impl FtpSession<'_> {
    /// At most `limit` bytes of what `command` has the server send.
    pub fn download(&mut self, command: &str, limit: u64) -> FtpResult<Vec<u8>> {
        let mut bytes = Vec::new();
        self.transfer(command, |data| data.receive(&mut bytes, limit))?;
        Ok(bytes)
    }

    pub fn upload(&mut self, command: &str, content: &mut dyn Read) -> FtpResult<()> {
        self.transfer(command, |data| data.send(content))
    }

    /// Opens a data connection for `command`, moves the bytes with `carry`, and reads the closing
    /// reply. No byte moves before the server has answered the command: pyftpdlib, for one, drops a
    /// data connection that ends before then, and waits for another.
    fn transfer(
        &mut self,
        command: &str,
        carry: impl FnOnce(&mut Socket) -> io::Result<()>,
    ) -> FtpResult<()> {
        let outcome = self
            .open_data(command)
            .and_then(|data| self.carry_and_close(data, carry));
        match (&self.server.tls, outcome) {
            (Some(tls), Err(error)) if is_about_session_reuse(&error) => {
                tls.keep_to_version_1_2();
                // As an error of the connection, it has the step tried again on a new one.
                Err(FtpError::ConnectionError(io::Error::other(
                    "the server did not resume the TLS session",
                )))
            }
            (_, outcome) => outcome,
        }
    }

    fn carry_and_close(
        &mut self,
        mut data: TransferStream<Channel>,
        carry: impl FnOnce(&mut Socket) -> io::Result<()>,
    ) -> FtpResult<()> {
        let DataStream::Ssl(channel) = data.get_mut() else {
            return Err(FtpError::SecureError(
                "the data connection was not set up".to_owned(),
            ));
        };
        let socket = channel.socket();
        let carried =
            socket::tune(socket.tcp(), self.server.tuning.timeout).and_then(|()| carry(socket));
        if carried.as_ref().is_err_and(socket::is_timeout) {
            // Or else closing the transfer would wait out the same silence again.
            let _ = socket.tcp().shutdown(Shutdown::Both);
            let _ = self.ftp.get_ref().shutdown(Shutdown::Both);
        }
        match (carried, data.finish()) {
            // "Disk full" says more than the "broken pipe" that it caused.
            (_, Err(reply @ FtpError::UnexpectedResponse(_))) => Err(reply),
            (Err(error), _) => Err(FtpError::ConnectionError(error)),
            (Ok(()), finished) => finished,
        }
    }

    /// Prefers EPSV, and turns to PASV when a server lacks it or a firewall does not open its
    /// ports.
    fn open_data(&mut self, command: &str) -> FtpResult<TransferStream<Channel>> {
        if !self.server.tuning.passive {
            return self.start(command, Mode::Active);
        }
        if !self.can_use_pasv {
            return self.start_passive(command, Mode::ExtendedPassive);
        }
        let uses_pasv = self.server.uses_pasv.load(Ordering::Relaxed);
        let (mode, other_mode) = if uses_pasv {
            (Mode::Passive, Mode::ExtendedPassive)
        } else {
            (Mode::ExtendedPassive, Mode::Passive)
        };
        let error = match self.start_passive(command, mode) {
            Err(error) if !self.data_connected.load(Ordering::Relaxed) => error,
            outcome => return outcome,
        };
        // Switching in both directions keeps one dropped connection from ruling out the only mode
        // that works.
        self.server.uses_pasv.store(!uses_pasv, Ordering::Relaxed);
        match code(&error) {
            Some(FIRST_PERMANENT..) => self.start_passive(command, other_mode),
            _ => Err(error),
        }
    }

    /// ProFTPD draws its ports at random, and answers 425 when two of its sessions draw the same
    /// one. The login is still sound then, so it is asked again.
    fn start_passive(&mut self, command: &str, mode: Mode) -> FtpResult<TransferStream<Channel>> {
        self.data_connected.store(false, Ordering::Relaxed);
        for _ in 1..REQUESTS_FOR_A_PORT {
            match self.start(command, mode) {
                Err(error) if self.got_no_port(&error) => {}
                outcome => return outcome,
            }
        }
        self.start(command, mode)
    }

    /// The same code after a data connection was made is the reply to the transfer's command.
    fn got_no_port(&self, error: &FtpError) -> bool {
        code(error) == Some(NO_DATA_CONNECTION) && !self.data_connected.load(Ordering::Relaxed)
    }

    fn start(&mut self, command: &str, mode: Mode) -> FtpResult<TransferStream<Channel>> {
        self.ftp.set_mode(mode);
        let (_, data) = self
            .ftp
            .custom_data_command(command, &[Status::AboutToSend, Status::AlreadyOpen])?;
        Ok(data)
    }
}
