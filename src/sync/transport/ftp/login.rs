//! Finds the user name and password: in the URL, the environment, `.netrc`, and last by asking.

use std::env;

use super::netrc;
use crate::support::console::Console;
use crate::sync::transport::address::ServerAddress;
use crate::sync::transport::setup_error::{
    PASS_PHRASE_VARIABLE, PASSWORD_VARIABLE, SetupError, USER_VARIABLE,
};

/// Has no `Debug`, so that it cannot end up in a message.
pub struct Login {
    pub user: String,
    pub password: String,
}

impl Login {
    pub fn find(address: &ServerAddress, console: &dyn Console) -> Result<Self, SetupError> {
        let host = address.host.clone();
        let Some(user) = find_user(address, console) else {
            return Err(SetupError::NoUser { host });
        };
        let Some(password) = find_password(address, &user, console) else {
            return Err(SetupError::NoPassword { user, host });
        };
        // A line break would end the FTP command, and start another.
        if user.contains(['\r', '\n']) || password.contains(['\r', '\n']) {
            return Err(SetupError::LineBreakInLogin);
        }
        Ok(Self { user, password })
    }

    /// Puts a server's reply on one line, and hides the password: some servers quote the command
    /// that they refuse.
    pub fn redact(&self, reply: &str) -> String {
        let secret = self.password.trim();
        let reply = if secret.is_empty() {
            reply.to_owned()
        } else {
            reply.replace(secret, "***")
        };
        let lines: Vec<&str> = reply
            .split(char::is_control)
            .filter(|line| !line.is_empty())
            .collect();
        lines.join(" ")
    }
}

fn find_user(address: &ServerAddress, console: &dyn Console) -> Option<String> {
    let host = &address.host;
    address
        .user
        .clone()
        .or_else(|| variable(USER_VARIABLE))
        .or_else(|| netrc::look_up(host, None)?.login)
        .or_else(|| console.ask(&format!("FTP user for {host}: ")))
}

fn find_password(address: &ServerAddress, user: &str, console: &dyn Console) -> Option<String> {
    let host = &address.host;
    address
        .password
        .clone()
        .or_else(|| variable(PASSWORD_VARIABLE))
        .or_else(|| netrc::look_up(host, Some(user))?.password)
        .or_else(|| console.ask_secret(&format!("FTP password for {user} at {host}: ")))
}

/// The pass phrase of `encrypted_url`, from the environment or else by asking.
pub fn pass_phrase(console: &dyn Console) -> Result<String, SetupError> {
    variable(PASS_PHRASE_VARIABLE)
        .or_else(|| console.ask_secret("Pass phrase for encrypted_url: "))
        .ok_or(SetupError::NoPassPhrase)
}

/// An environment variable, unless it is empty, which is how CI services pass a secret that is not
/// set.
fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}
