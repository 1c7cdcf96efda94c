//! The connections under suppaftp.
//!
//! suppaftp reads replies more strictly than servers write them, and its only hook below that is
//! the one meant for a TLS library. So every connection, plain or not, is handed to it as "TLS",
//! and the replies pass through [`reply_reader`] on their way.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::{Arc, Mutex};

use rustls::ClientConfig;
use suppaftp::types::Response;
use suppaftp::{FtpError, FtpResult, ImplFtpStream, Status, TlsConnector, TlsStream};

use super::socket::{self, Socket};
use super::{FtpServer, reply_reader};
use crate::support::locking::lock;
use crate::sync::transport::address::Security;

pub type Ftp = ImplFtpStream<Channel>;

const READY: &str = "220";
const TLS_ACCEPTED: &str = "234";

/// Connects and reads the greeting, with TLS begun if the URL asks for it. `tls` serves this
/// connection and its data.
pub fn open(server: &FtpServer, tls: Option<Arc<ClientConfig>>) -> FtpResult<Ftp> {
    let host = server.address.host.as_str();
    let security = server.address.security;
    let tcp = socket::connect((host, server.address.port()), server.tuning.timeout)
        .map_err(FtpError::ConnectionError)?;
    let handle = || tcp.try_clone().map_err(FtpError::ConnectionError);

    let tls_at_first = if security == Security::Implicit {
        tls.as_ref()
    } else {
        None
    };
    let mut control = Control::over(Socket::new(handle()?, tls_at_first, host)?);
    let greeting = control.expect(READY)?;
    if security == Security::Explicit {
        control
            .socket
            .get_mut()
            .write_all(b"AUTH TLS\r\n")
            .map_err(FtpError::ConnectionError)?;
        control.expect(TLS_ACCEPTED)?;
        // A new reader, so that nothing which came in plain text is taken for a protected reply.
        control = Control::over(Socket::new(handle()?, tls.as_ref(), host)?);
    }
    // suppaftp starts by reading the greeting.
    control.unread = greeting.into_bytes().into();
    let connector = Connector {
        control: Mutex::new(Some(control)),
        tls,
    };
    Ftp::connect_secure_implicit_with_stream(tcp, connector, host)
}

#[derive(Debug)]
pub enum Channel {
    Control(Control),
    Data(Socket),
}

#[derive(Debug)]
pub struct Control {
    socket: BufReader<Socket>,
    /// The part of the latest reply that suppaftp has yet to read.
    unread: VecDeque<u8>,
}

impl Control {
    fn over(socket: Socket) -> Self {
        Self {
            socket: BufReader::new(socket),
            unread: VecDeque::new(),
        }
    }

    /// The next reply, which must have `code`.
    fn expect(&mut self, code: &str) -> FtpResult<String> {
        let reply = reply_reader::read(&mut self.socket).map_err(FtpError::ConnectionError)?;
        if !reply.starts_with(code) {
            return Err(FtpError::UnexpectedResponse(Response::new(
                Status::Unknown,
                reply.into_bytes(),
            )));
        }
        Ok(reply)
    }
}

impl Channel {
    pub fn socket(&mut self) -> &mut Socket {
        match self {
            Self::Control(control) => control.socket.get_mut(),
            Self::Data(socket) => socket,
        }
    }
}

impl Read for Channel {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Control(control) => {
                if control.unread.is_empty() {
                    control.unread = reply_reader::read(&mut control.socket)?.into_bytes().into();
                }
                control.unread.read(buffer)
            }
            Self::Data(socket) => socket.read(buffer),
        }
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.socket().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.socket().flush()
    }
}

impl TlsStream for Channel {
    type InnerStream = Self;

    fn tcp_stream(self) -> FtpResult<TcpStream> {
        self.get_ref()
            .try_clone()
            .map_err(FtpError::ConnectionError)
    }

    fn get_ref(&self) -> &TcpStream {
        match self {
            Self::Control(control) => control.socket.get_ref().tcp(),
            Self::Data(socket) => socket.tcp(),
        }
    }

    fn mut_ref(&mut self) -> &mut Self {
        self
    }
}

/// suppaftp calls this once for the control connection, and then for each data connection.
#[derive(Debug)]
struct Connector {
    control: Mutex<Option<Control>>,
    tls: Option<Arc<ClientConfig>>,
}

impl TlsConnector for Connector {
    type Stream = Channel;

    fn connect(&self, host: &str, tcp: TcpStream) -> FtpResult<Channel> {
        match lock(&self.control).take() {
            Some(control) => Ok(Channel::Control(control)),
            None => Socket::new(tcp, self.tls.as_ref(), host).map(Channel::Data),
        }
    }
}
