//! Sockets that never wait for ever, and the orderly end of an upload.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::time::Duration;

use suppaftp::{DataStream, TlsStream};

const SEND_BUFFER_BYTES: usize = 64 * 1024;
/// A server has only session tickets to send on the connection of an upload, and they are far smaller than this.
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

/// Sends all of `content`, and closes TLS in the way that servers expect.
pub fn send<T>(content: &mut dyn Read, data: &mut DataStream<T>) -> io::Result<()>
where
    T: TlsStream<InnerStream = rustls::StreamOwned<rustls::ClientConnection, TcpStream>>,
{
    io::copy(
        &mut io::BufReader::with_capacity(SEND_BUFFER_BYTES, content),
        data,
    )?;
    // For an empty file nothing else would start the TLS handshake, and the server would see a broken connection.
    data.flush()?;
    let DataStream::Ssl(tls) = data else {
        return Ok(());
    };
    let tls = tls.mut_ref();
    tls.conn.send_close_notify();
    tls.flush()?;
    // Reading to the end takes in the session ticket that the next transfer needs. Servers hang up in many ways,
    // and it is their reply that says whether the file arrived.
    let _ = tls.sock.shutdown(Shutdown::Write);
    match io::copy(&mut tls.take(MAX_TRAILING_BYTES), &mut io::sink()) {
        Err(error) if is_timeout(&error) => Err(error),
        _ => Ok(()),
    }
}
