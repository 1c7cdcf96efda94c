//! One SFTP login, which carries the requests of several threads at once.
//!
//! A pipe has no timeout, so one thread writes to ssh and another reads from it, and those who ask
//! wait on channels.

use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{ChildStdin, ChildStdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::packet::{self, Reply, SftpRequest, Verb};
use super::ssh::{self, Ssh};
use crate::support::locking::lock;
use crate::sync::transport::address::ServerAddress;
use crate::sync::transport::remote::{Fault, FaultCause};

/// The time for a login that may wait for the user.
const TIME_TO_ANSWER: Duration = Duration::from_secs(3600);
/// Added to the timeout for a login, which takes many round trips.
const TIME_TO_LOG_IN: Duration = Duration::from_secs(10);

pub struct Pipe {
    ssh: Mutex<Ssh>,
    packets: Sender<Vec<u8>>,
    exchange: Arc<Mutex<Exchange>>,
    timeout: Duration,
    extensions: Vec<String>,
}

/// Who waits for which reply.
#[derive(Default)]
struct Exchange {
    waiting: HashMap<u32, Sender<Reply>>,
    last_id: u32,
    replies_read: u64,
    is_closed: bool,
}

/// A reply that is yet to come.
pub struct Pending(Receiver<Reply>);

impl Pipe {
    pub fn open(address: &ServerAddress, timeout: Duration) -> Result<Self, Fault> {
        let cannot_start = |error| {
            Fault::fatal(format!(
                "sftp:// needs OpenSSH's `ssh`, which did not start: {error}"
            ))
        };
        let (ssh, stdin, stdout) = Ssh::start(address, timeout).map_err(cannot_start)?;
        let (packets, unwritten) = mpsc::channel();
        let mut pipe = Self {
            ssh: Mutex::new(ssh),
            packets,
            exchange: Arc::default(),
            timeout,
            extensions: Vec::new(),
        };
        let version = pipe.send_as(packet::VERSION, SftpRequest::new(Verb::Init));

        let exchange = Arc::clone(&pipe.exchange);
        thread::Builder::new()
            .spawn(move || write_packets(stdin, unwritten))
            .map_err(cannot_start)?;
        thread::Builder::new()
            .spawn(move || read_replies(stdout, &exchange))
            .map_err(cannot_start)?;

        let patience = if ssh::may_ask() {
            TIME_TO_ANSWER
        } else {
            timeout + TIME_TO_LOG_IN
        };
        match version.0.recv_timeout(patience) {
            Ok(Reply::Version { extensions }) => pipe.extensions = extensions,
            Err(RecvTimeoutError::Timeout) => {
                return Err(Fault::new(
                    FaultCause::Network,
                    format!("no answer for {patience:?}"),
                ));
            }
            _ => return Err(lock(&pipe.ssh).login_fault()),
        }
        Ok(pipe)
    }

    pub fn is_open(&self) -> bool {
        !lock(&self.exchange).is_closed
    }

    pub fn has_extension(&self, name: &str) -> bool {
        self.extensions.iter().any(|extension| extension == name)
    }

    pub fn ask(&self, request: SftpRequest) -> Result<Reply, Fault> {
        self.wait_for(self.send(request))
    }

    /// Sends a request without waiting for its reply.
    pub fn send(&self, request: SftpRequest) -> Pending {
        let mut exchange = lock(&self.exchange);
        exchange.last_id = exchange.last_id.wrapping_add(1);
        let id = exchange.last_id;
        drop(exchange);
        self.send_as(id, request)
    }

    fn send_as(&self, id: u32, request: SftpRequest) -> Pending {
        let (sender, receiver) = mpsc::channel();
        let mut exchange = lock(&self.exchange);
        // If the pipe is closed, the sender is dropped here, and that is what the one who waits
        // finds out.
        if !exchange.is_closed {
            exchange.waiting.insert(id, sender);
            let _ = self.packets.send(request.into_packet(id));
        }
        Pending(receiver)
    }

    /// Waits for as long as the server answers anyone, since this request may be queued behind much
    /// data.
    pub fn wait_for(&self, pending: Pending) -> Result<Reply, Fault> {
        loop {
            let replies_before = lock(&self.exchange).replies_read;
            match pending.0.recv_timeout(self.timeout) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Fault::new(FaultCause::Network, "the connection closed"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if lock(&self.exchange).replies_read == replies_before {
                lock(&self.exchange).close();
                lock(&self.ssh).stop();
                return Err(Fault::new(
                    FaultCause::Network,
                    format!("no answer for {:?}", self.timeout),
                ));
            }
        }
    }
}

impl Exchange {
    /// Wakes all who wait.
    fn close(&mut self) {
        self.is_closed = true;
        self.waiting.clear();
    }
}

fn write_packets(mut stdin: ChildStdin, packets: Receiver<Vec<u8>>) {
    for packet in packets {
        if stdin.write_all(&packet).is_err() {
            return;
        }
    }
}

/// Hands each reply to the thread that waits for it, until ssh ends or the server sends something
/// that is no reply.
fn read_replies(stdout: ChildStdout, exchange: &Mutex<Exchange>) {
    let mut stdout = BufReader::new(stdout);
    while let Ok((id, reply)) = packet::read_reply(&mut stdout) {
        let mut exchange = lock(exchange);
        let Some(sender) = exchange.waiting.remove(&id) else {
            break;
        };
        exchange.replies_read += 1;
        let _ = sender.send(reply);
    }
    lock(exchange).close();
}
