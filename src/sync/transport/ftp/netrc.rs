//! Reads `.netrc`. What it cannot understand it skips, because an error message could quote a
//! password.

use std::env;
use std::path::PathBuf;

use crate::support::{paths, text};

#[derive(Default)]
pub struct NetrcEntry {
    /// `None` in the `default` entry.
    machine: Option<String>,
    pub login: Option<String>,
    pub password: Option<String>,
}

impl NetrcEntry {
    /// Whether this entry is for `host`, and names no other user than `user`.
    fn fits(&self, host: &str, user: Option<&str>) -> bool {
        let is_for_host = self
            .machine
            .as_ref()
            .is_none_or(|machine| machine.eq_ignore_ascii_case(host));
        let is_for_user = match (user, &self.login) {
            (Some(user), Some(login)) => user == login,
            _ => true,
        };
        is_for_host && is_for_user
    }
}

/// The entry for `host` in the file that `NETRC` names, or else in the `.netrc` of the home folder, which on Windows is often `_netrc`.
pub fn look_up(host: &str, user: Option<&str>) -> Option<NetrcEntry> {
    let candidates = match env::var_os("NETRC") {
        Some(path) => vec![PathBuf::from(path)],
        None => {
            let home = paths::home()?;
            vec![home.join(".netrc"), home.join("_netrc")]
        }
    };
    let content = candidates.iter().find_map(|path| text::read(path).ok())?;
    find(&content, host, user)
}

/// The first entry that names the host, or else the `default` entry, wherever that stands.
fn find(content: &str, host: &str, user: Option<&str>) -> Option<NetrcEntry> {
    let mut default = None;
    for entry in parse(content) {
        if !entry.fits(host, user) {
            continue;
        }
        if entry.machine.is_some() {
            return Some(entry);
        }
        default.get_or_insert(entry);
    }
    default
}

fn parse(content: &str) -> Vec<NetrcEntry> {
    let mut words = Words { rest: content };
    let mut entries = Vec::new();
    while let Some(keyword) = words.take() {
        match (keyword.as_str(), entries.last_mut()) {
            ("machine", _) => {
                let machine = words.take().unwrap_or_default();
                entries.push(NetrcEntry {
                    machine: Some(machine),
                    ..NetrcEntry::default()
                });
            }
            ("default", _) => entries.push(NetrcEntry::default()),
            ("login", Some(entry)) => entry.login = words.take(),
            ("password" | "passwd", Some(entry)) => entry.password = words.take(),
            ("account", _) => {
                words.take();
            }
            // A macro ends at an empty line.
            ("macdef", _) => words.skip_past("\n\n"),
            (comment, _) if comment.starts_with('#') => words.skip_past("\n"),
            _ => {}
        }
    }
    entries
}

/// A reader of the file's words.
struct Words<'a> {
    rest: &'a str,
}

impl Words<'_> {
    /// Takes a run of non-blanks, or a quoted string.
    fn take(&mut self) -> Option<String> {
        self.rest = self.rest.trim_start();
        if let Some(after_quote) = self.rest.strip_prefix('"') {
            self.rest = after_quote;
            return Some(self.take_quoted());
        }
        let word = self.rest.split_whitespace().next()?;
        self.rest = &self.rest[word.len()..];
        Some(word.to_owned())
    }

    /// Takes all up to the closing quote. A `\` escapes the next character.
    fn take_quoted(&mut self) -> String {
        let mut word = String::new();
        let mut characters = self.rest.chars();
        while let Some(character) = characters.next() {
            match character {
                '"' => break,
                '\\' => word.extend(characters.next()),
                _ => word.push(character),
            }
        }
        self.rest = characters.as_str();
        word
    }

    fn skip_past(&mut self, end: &str) {
        self.rest = match self.rest.split_once(end) {
            Some((_, rest)) => rest,
            None => "",
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NETRC: &str = r#"
# machine example.org login commented password out
default login guest password any
machine other.org login ann password wrong
macdef init
machine example.org login macro password body

machine Example.org
  login ann passwd #1
machine example.org login bob account machine password "two \"words\""
"#;

    fn found(host: &str, user: Option<&str>) -> Option<String> {
        find(NETRC, host, user)
            .and_then(|entry| Some(format!("{}:{}", entry.login?, entry.password?)))
    }

    #[test]
    fn the_entry_is_chosen_by_host_and_user() {
        assert_eq!(found("example.org", None).unwrap(), "ann:#1");
        assert_eq!(
            found("example.org", Some("bob")).unwrap(),
            r#"bob:two "words""#
        );
        assert_eq!(found("unknown.org", None).unwrap(), "guest:any");
        assert_eq!(found("example.org", Some("eve")), None);
    }
}
