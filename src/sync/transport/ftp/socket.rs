//! Sockets, with or without TLS, that never wait for ever.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, StreamOwned};
use suppaftp::{FtpError, FtpResult};

const SEND_BUFFER_BYTES: usize = 64 * 1024;
/// A server has only session tickets to send on the connection of an upload, and they are far
/// smaller than this.
const MAX_TRAILING_BYTES: u64 = 1024 * 1024;

/// Connects to the first of the addresses that answers.
pub fn connect(place: impl ToSocketAddrs, timeout: Duration) -> io::Result<TcpStream> {
    let mut last_error = io::Error::other("the host has no address");
    for address in place.to_socket_addrs()? {
        match TcpStream::connect_timeout(&address, timeout) {
            Ok(socket) => {
                tune(&socket, timeout)?;
                return Ok(socket);
            }
            Err(error) => last_error = error,
        }
    }
    Err(last_error)
}

/// Makes `socket` send at once, and give up after `timeout` of silence.
pub fn tune(socket: &TcpStream, timeout: Duration) -> io::Result<()> {
    socket.set_nodelay(true)?;
    socket.set_read_timeout(Some(timeout))?;
    socket.set_write_timeout(Some(timeout))
}

pub fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock)
}

#[derive(Debug)]
pub enum Socket {
    Plain(TcpStream),
    Tls(Box<StreamOwned<ClientConnection, TcpStream>>),
}

impl Socket {
    /// With `tls`, the handshake with `host` takes place at the first read or write.
    pub fn new(tcp: TcpStream, tls: Option<&Arc<ClientConfig>>, host: &str) -> FtpResult<Self> {
        let Some(config) = tls else {
            return Ok(Self::Plain(tcp));
        };
        let name = ServerName::try_from(host.to_owned())
            .map_err(|error| FtpError::SecureError(error.to_string()))?;
        let connection = ClientConnection::new(Arc::clone(config), name)
            .map_err(|error| FtpError::SecureError(error.to_string()))?;
        Ok(Self::Tls(Box::new(StreamOwned::new(connection, tcp))))
    }

    pub fn tcp(&self) -> &TcpStream {
        match self {
            Self::Plain(tcp) => tcp,
            Self::Tls(tls) => &tls.sock,
        }
    }

    /// Sends all of `content`, and closes TLS in the way that servers expect.
    pub fn send(&mut self, content: &mut dyn Read) -> io::Result<()> {
        io::copy(
            &mut io::BufReader::with_capacity(SEND_BUFFER_BYTES, content),
            self,
        )?;
        // For an empty file nothing else would start the TLS handshake, and the server would see a
        // broken connection.
        self.flush()?;
        let Self::Tls(tls) = self else {
            return Ok(());
        };
        tls.conn.send_close_notify();
        tls.flush()?;
        // Reading to the end takes in the session ticket that the next transfer needs. Servers hang
        // up in many ways, and it is their reply that says whether the file arrived.
        let _ = tls.sock.shutdown(Shutdown::Write);
        match io::copy(&mut tls.take(MAX_TRAILING_BYTES), &mut io::sink()) {
            Err(error) if is_timeout(&error) => Err(error),
            _ => Ok(()),
        }
    }

    /// Reads to the end, or until `bytes` holds `limit` of them.
    pub fn receive(&mut self, bytes: &mut Vec<u8>, limit: u64) -> io::Result<()> {
        match self.take(limit).read_to_end(bytes) {
            // Many servers hang up without closing TLS. Whatever matters has its length or checksum
            // compared.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(()),
            outcome => outcome.map(drop),
        }
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(tcp) => tcp.read(buffer),
            Self::Tls(tls) => tls.read(buffer),
        }
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(tcp) => tcp.write(bytes),
            Self::Tls(tls) => tls.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(tcp) => tcp.flush(),
            Self::Tls(tls) => tls.flush(),
        }
    }
}

impl Drop for Socket {
    /// Closes TLS, since some servers end the whole session when a connection just stops.
    fn drop(&mut self) {
        if let Self::Tls(tls) = self {
            tls.conn.send_close_notify();
            let _ = tls.conn.write_tls(&mut tls.sock);
        }
    }
}
