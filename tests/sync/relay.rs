//! Stands between the client and the server, to record commands and to play a worse server or
//! network.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone, Debug)]
pub struct Command {
    pub verb: String,
    /// Without the site's folder.
    pub argument: String,
}

impl Command {
    /// Whether this puts a file or a new folder of the site under its final name.
    pub fn places_a_file(&self) -> bool {
        self.verb == "RNTO" && !self.argument.contains(".el_eiffel.")
    }
}

#[derive(Clone, Debug)]
pub enum Action {
    Pass,
    /// Passes the command on with its argument in lower case.
    FoldCase,
    /// Answers in the server's place. After a 421 it hangs up.
    Reply(String),
    /// Never answers.
    Stall,
    /// Lets the server carry out the command, and hangs up before the reply.
    LoseReply,
    /// Passes on half of a transfer, and lets the server think that was all.
    CutData,
    /// Passes on half of a transfer, and hangs up.
    CutBoth,
}

pub fn reply(text: &str) -> Action {
    Action::Reply(text.to_owned())
}

type Script = Arc<dyn Fn(&Command) -> Action + Send + Sync>;

/// Turns a line of the server into the bytes that the client gets.
type Wording = fn(&str) -> Vec<u8>;

pub struct Relay {
    pub port: u16,
    shared: Arc<Shared>,
}

struct Shared {
    server_port: u16,
    script: Mutex<Script>,
    wording: Mutex<Wording>,
    log: Mutex<Vec<Command>>,
    clients: AtomicUsize,
    max_clients: AtomicUsize,
    closed: AtomicBool,
    got_early_data: AtomicBool,
}

impl Relay {
    pub fn to(server_port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let shared = Arc::new(Shared {
            server_port,
            script: Mutex::new(Arc::new(|_| Action::Pass)),
            wording: Mutex::new(|line| line.into()),
            log: Mutex::default(),
            clients: AtomicUsize::new(0),
            max_clients: AtomicUsize::new(usize::MAX),
            closed: AtomicBool::new(false),
            got_early_data: AtomicBool::new(false),
        });
        let relay = Self {
            port: listener.local_addr().unwrap().port(),
            shared: Arc::clone(&shared),
        };
        thread::spawn(move || shared.accept_clients(&listener));
        relay
    }

    /// Lets `script` choose what happens to each command from now on.
    pub fn script(&self, script: impl Fn(&Command) -> Action + Send + Sync + 'static) {
        *self.shared.script.lock().unwrap() = Arc::new(script);
    }

    /// Applies `action` to the commands that `condition` picks.
    pub fn on(&self, condition: impl Fn(&Command) -> bool + Send + Sync + 'static, action: Action) {
        self.script(move |command| {
            if condition(command) {
                action.clone()
            } else {
                Action::Pass
            }
        });
    }

    /// Applies `action` to the first command that `condition` picks, and to no other.
    pub fn once(
        &self,
        condition: impl Fn(&Command) -> bool + Send + Sync + 'static,
        action: Action,
    ) {
        let is_spent = AtomicBool::new(false);
        self.script(move |command| {
            if !condition(command) {
                return Action::Pass;
            }
            let was_spent = is_spent.swap(true, Ordering::SeqCst);
            if was_spent {
                Action::Pass
            } else {
                action.clone()
            }
        });
    }

    /// Passes every command on again.
    pub fn behave(&self) {
        self.script(|_| Action::Pass);
    }

    /// Has `wording` rewrite each reply from now on.
    pub fn reword(&self, wording: Wording) {
        *self.shared.wording.lock().unwrap() = wording;
    }

    pub fn admit_at_most(&self, clients: usize) {
        self.shared.max_clients.store(clients, Ordering::SeqCst);
    }

    /// Whether a client sent or ended a file before its command was answered.
    pub fn got_early_data(&self) -> bool {
        self.shared.got_early_data.load(Ordering::SeqCst)
    }

    /// The commands since the last call, once every client is gone.
    pub fn take_log(&self) -> Vec<Command> {
        while self.shared.clients.load(Ordering::SeqCst) > 0 {
            thread::sleep(std::time::Duration::from_millis(1));
        }
        std::mem::take(&mut self.shared.log.lock().unwrap())
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.shared.closed.store(true, Ordering::SeqCst);
        let _wakes_the_listener = TcpStream::connect(("127.0.0.1", self.port));
    }
}

impl Shared {
    fn accept_clients(self: Arc<Self>, listener: &TcpListener) {
        for client in listener.incoming().flatten() {
            if self.closed.load(Ordering::SeqCst) {
                return;
            }
            let shared = Arc::clone(&self);
            let other_clients = shared.clients.fetch_add(1, Ordering::SeqCst);
            thread::spawn(move || {
                // An error is a client that left, which many tests bring about.
                let _ = shared.serve(client, other_clients);
                shared.clients.fetch_sub(1, Ordering::SeqCst);
            });
        }
    }

    /// Logs a line from the client, and returns it as a command.
    fn record(&self, line: &str) -> Command {
        let (verb, argument) = line.split_once(' ').unwrap_or((line, ""));
        let command = Command {
            verb: verb.to_owned(),
            argument: argument.replacen("/public/www/", "", 1),
        };
        self.log.lock().unwrap().push(command.clone());
        command
    }

    /// Relays one client's commands until it leaves, or the script hangs up on it.
    fn serve(&self, client: TcpStream, other_clients: usize) -> io::Result<()> {
        let mut client = Line::new(client)?;
        client.wording = *self.wording.lock().unwrap();
        if other_clients >= self.max_clients.load(Ordering::SeqCst) {
            return client.send("421 Too many connections");
        }
        let mut server = Line::new(TcpStream::connect(("127.0.0.1", self.server_port))?)?;
        client.send(&server.reply()?)?;
        let mut data_port = None;
        loop {
            let mut line = client.receive()?;
            let command = self.record(&line);

            let script = Arc::clone(&self.script.lock().unwrap());
            let action = script(&command);
            match &action {
                Action::Reply(text) if text.starts_with("421") => return client.send(text),
                Action::Reply(text) => {
                    client.send(text)?;
                    continue;
                }
                Action::Stall => return io::copy(&mut client.socket, &mut io::sink()).map(drop),
                Action::FoldCase => {
                    line = line.replace(&command.argument, &command.argument.to_lowercase())
                }
                _ => {}
            }
            let answer = match command.verb.as_str() {
                "EPSV" | "PASV" => {
                    let listener = TcpListener::bind("127.0.0.1:0")?;
                    let port = listener.local_addr()?.port();
                    data_port = Some(listener);
                    passive_reply(&command.verb, port)
                }
                "STOR" | "RETR" | "MLSD" | "LIST" => {
                    let listener = data_port.take().expect("a transfer follows EPSV or PASV");
                    let (near, _) = listener.accept()?;
                    if has_data(&near)? {
                        self.got_early_data.store(true, Ordering::SeqCst);
                    }
                    transfer(&line, &action, near, &mut client, &mut server)?
                }
                _ => server.ask(&line)?,
            };
            if matches!(action, Action::LoseReply | Action::CutBoth) {
                return Ok(());
            }
            client.send(&answer)?;
        }
    }
}

/// Whether bytes, or their end, are waiting to be read.
fn has_data(socket: &TcpStream) -> io::Result<bool> {
    socket.set_nonblocking(true)?;
    let is_waiting = socket.peek(&mut [0]).is_ok();
    socket.set_nonblocking(false)?;
    Ok(is_waiting)
}

fn passive_reply(verb: &str, port: u16) -> String {
    match verb {
        "EPSV" => format!("229 Entering Extended Passive Mode (|||{port}|)"),
        // Nothing listens at this address, as with the private one that a server behind NAT names.
        _ => format!(
            "227 Entering Passive Mode (127,0,0,9,{},{})",
            port / 256,
            port % 256
        ),
    }
}

/// Carries one file or listing, and returns the server's last word on it.
fn transfer(
    line: &str,
    action: &Action,
    near: TcpStream,
    client: &mut Line,
    server: &mut Line,
) -> io::Result<String> {
    // The reply ends in `(|||port|)`.
    let passive = server.ask("EPSV")?;
    let port: u16 = passive.split('|').nth(3).unwrap().parse().unwrap();
    let far = TcpStream::connect(("127.0.0.1", port))?;
    let opening = server.ask(line)?;
    if !opening.starts_with('1') {
        return Ok(opening);
    }
    // A client that dies from here on leaves an empty or partial file, as it would without the
    // relay.
    let _ = client.send(&opening);
    let (mut source, mut sink) = if line.starts_with("STOR") {
        (near, far)
    } else {
        (far, near)
    };
    let mut bytes = Vec::new();
    let _ = source.read_to_end(&mut bytes);
    if matches!(action, Action::CutData | Action::CutBoth) {
        bytes.truncate(bytes.len() / 2);
    }
    let _ = sink.write_all(&bytes);
    drop((source, sink));
    server.reply()
}

/// A control connection, which is read and written by lines.
struct Line {
    socket: BufReader<TcpStream>,
    wording: Wording,
}

impl Line {
    fn new(socket: TcpStream) -> io::Result<Self> {
        socket.set_nodelay(true)?;
        Ok(Self {
            socket: BufReader::new(socket),
            wording: |line| line.into(),
        })
    }

    fn send(&mut self, line: &str) -> io::Result<()> {
        let mut bytes = (self.wording)(line);
        bytes.extend(b"\r\n");
        self.socket.get_mut().write_all(&bytes)
    }

    fn receive(&mut self) -> io::Result<String> {
        (&mut self.socket)
            .lines()
            .next()
            .unwrap_or(Err(io::ErrorKind::UnexpectedEof.into()))
    }

    /// The last line of the next reply.
    fn reply(&mut self) -> io::Result<String> {
        loop {
            let line = self.receive()?;
            if line.as_bytes().get(3) == Some(&b' ') {
                return Ok(line);
            }
        }
    }

    fn ask(&mut self, line: &str) -> io::Result<String> {
        self.send(line)?;
        self.reply()
    }
}
