//! Runs the user's `ssh`, and says why it ended.

use std::io::{self, BufRead, BufReader, IsTerminal};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::sync::transport::address::ServerAddress;
use crate::sync::transport::remote::{Fault, FaultCause};

/// How long to wait for the last words of an ssh that has ended. A proxy that it started may hold
/// the pipe open.
const LAST_WORDS_WAIT: Duration = Duration::from_millis(500);
/// ssh exits with 255 whatever went wrong, so only its words tell that a second try is of no use.
const FINAL_WORDS: [&str; 5] = [
    "Host key verification failed",
    "Permission denied",
    "Too many authentication failures",
    "subsystem request failed",
    "bad configuration option",
];

/// A running ssh. It is ended when this is dropped.
pub struct Ssh {
    child: Child,
    messages: Receiver<String>,
}

/// Whether ssh may ask the user about an unknown host, a pass phrase or a password.
pub fn may_ask() -> bool {
    io::stdin().is_terminal()
}

impl Ssh {
    /// Starts ssh for the server's SFTP subsystem. Returns it with the pipes to and from the
    /// server.
    pub fn start(
        address: &ServerAddress,
        timeout: Duration,
    ) -> io::Result<(Self, ChildStdin, ChildStdout)> {
        let mut child = command(address, timeout)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (sender, messages) = mpsc::channel();
        let ssh = Self { child, messages };
        let (Some(stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::Error::other("it has no pipes"));
        };
        thread::Builder::new().spawn(move || {
            for line in BufReader::new(stderr).split(b'\n').map_while(Result::ok) {
                let _ = sender.send(String::from_utf8_lossy(&line).replace(char::is_control, " "));
            }
        })?;
        Ok((ssh, stdin, stdout))
    }

    pub fn stop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    /// The fault of a login that ssh gave up, in ssh's own words.
    pub fn login_fault(&self) -> Fault {
        let mut lines = Vec::new();
        while let Ok(line) = self.messages.recv_timeout(LAST_WORDS_WAIT) {
            lines.push(line.trim().to_owned());
        }
        let said = lines.join(" ");
        if said.contains("Host key verification failed") && !said.contains("HAS CHANGED") {
            return Fault::fatal(format!(
                "{said} Connect once with `ssh`, or add the host's key to known_hosts"
            ));
        }
        if FINAL_WORDS.iter().any(|words| said.contains(words)) {
            return Fault::fatal(said);
        }
        if said.is_empty() {
            return Fault::new(
                FaultCause::Network,
                "ssh ended without a word, or the server's answer is not SFTP",
            );
        }
        Fault::new(FaultCause::Network, said)
    }
}

impl Drop for Ssh {
    fn drop(&mut self) {
        self.stop();
    }
}

fn command(address: &ServerAddress, timeout: Duration) -> Command {
    let mut options = vec![
        // This overrides a config that would accept an unknown host in silence.
        "StrictHostKeyChecking=ask".to_owned(),
        format!("ConnectTimeout={}", timeout.as_secs().max(1)),
    ];
    if !may_ask() {
        options.push("BatchMode=yes".to_owned());
    }
    // What a config sets up for a shell on this host has no place in a file transfer.
    let no_extras = [
        // As a master, it would take the user's other sessions with it when it is ended.
        "ControlMaster=no",
        "RequestTTY=no",
        "RemoteCommand=none",
        "PermitLocalCommand=no",
        "ClearAllForwardings=yes",
        "ForwardAgent=no",
        "ForwardX11=no",
    ];
    options.extend(no_extras.map(str::to_owned));

    let mut command = Command::new("ssh");
    for option in options {
        command.arg("-o").arg(option);
    }
    if let Some(user) = &address.user {
        command.arg("-l").arg(user);
    }
    if let Some(port) = address.written_port {
        command.arg("-p").arg(port.to_string());
    }
    command.args(["-s", "--", &address.host, "sftp"]);
    command
}
