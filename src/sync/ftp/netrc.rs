//! Reads `.netrc`. What it cannot understand it skips, because an error message could quote a password.

use std::env;
use std::path::PathBuf;

use crate::support::text;

#[derive(Default)]
pub struct Entry {
    /// `None` in the `default` entry.
    machine: Option<String>,
    pub login: Option<String>,
    pub password: Option<String>,
}

pub fn look_up(host: &str, user: Option<&str>) -> Option<Entry> {
    let path = env::var_os("NETRC")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".netrc")))?;
    find(&text::read(&path).ok()?, host, user)
}

fn find(text: &str, host: &str, user: Option<&str>) -> Option<Entry> {
    let fits = |entry: &Entry| {
        entry
            .machine
            .as_ref()
            .is_none_or(|machine| machine.eq_ignore_ascii_case(host))
            && user
                .zip(entry.login.as_deref())
                .is_none_or(|(user, login)| user == login)
    };
    parse(text)
        .into_iter()
        .filter(fits)
        .min_by_key(|entry| entry.machine.is_none())
}

fn parse(mut rest: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    while let Some(keyword) = next_word(&mut rest) {
        match (keyword.as_str(), entries.last_mut()) {
            ("machine", _) => {
                entries.push(Entry {
                    machine: Some(next_word(&mut rest).unwrap_or_default()),
                    ..Entry::default()
                });
            }
            ("default", _) => entries.push(Entry::default()),
            ("login", Some(entry)) => entry.login = next_word(&mut rest),
            ("password", Some(entry)) => entry.password = next_word(&mut rest),
            ("account", _) => drop(next_word(&mut rest)),
            ("macdef", _) => rest = after(rest, "\n\n"),
            (comment, _) if comment.starts_with('#') => rest = after(rest, "\n"),
            _ => {}
        }
    }
    entries
}

fn after<'a>(text: &'a str, end: &str) -> &'a str {
    text.split_once(end).map_or("", |(_, rest)| rest)
}

/// Takes a run of non-blanks, or a quoted string in which `\` escapes the next character.
fn next_word(rest: &mut &str) -> Option<String> {
    let text = rest.trim_start();
    let Some(quoted) = text.strip_prefix('"') else {
        let word = text.split_whitespace().next()?;
        *rest = &text[word.len()..];
        return Some(word.to_owned());
    };
    let (mut word, mut characters) = (String::new(), quoted.chars());
    while let Some(character) = characters.next().filter(|&character| character != '"') {
        word.extend(if character == '\\' {
            characters.next()
        } else {
            Some(character)
        });
    }
    *rest = characters.as_str();
    Some(word)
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
  login ann password #1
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
