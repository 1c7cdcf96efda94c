//! The parts of a server's URL.

use std::fmt::{self, Display};
use std::num::NonZeroU16;

use percent_encoding::percent_decode_str;

use super::setup_error::SetupError;
use crate::support::paths::folders_above;

const FTP_PORT: u16 = 21;
const IMPLICIT_TLS_PORT: u16 = 990;
const SSH_PORT: u16 = 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Security {
    Plain,
    /// FTP that turns to TLS with `AUTH TLS`.
    Explicit,
    /// FTP with TLS from the first byte.
    Implicit,
    /// SFTP.
    Ssh,
}

pub struct ServerAddress {
    pub security: Security,
    pub host: String,
    pub written_port: Option<u16>,
    pub user: Option<String>,
    pub password: Option<String>,
    /// The site's folder, ending in `/`. It starts with `/` or `./`, so that no server takes a path
    /// for an option.
    pub home: String,
}

impl ServerAddress {
    /// A URL with percent escapes, or a bare host name as early Eiffel-View configs have it.
    pub fn parse(url: &str) -> Result<Self, SetupError> {
        let (security, rest) = split_scheme(url)?;
        // In `ann:a/b@host`, the `/` may be part of a password or start a folder. A wrong guess
        // would send the password to the wrong host.
        if rest
            .rsplit_once('@')
            .is_some_and(|(login, _)| login.contains('/'))
        {
            return Err(SetupError::AmbiguousLogin);
        }
        Self::from_parts(security, rest, |part| {
            percent_decode_str(part).decode_utf8_lossy().into_owned()
        })
    }

    /// A URL as Eiffel-View encrypts it, with nothing escaped.
    pub fn parse_verbatim(url: &str) -> Result<Self, SetupError> {
        let (security, rest) = split_scheme(url)?;
        Self::from_parts(security, rest, str::to_owned)
    }

    /// Reads `user:password@host:port/folder`. `decode` turns each written part into its value.
    fn from_parts(
        security: Security,
        rest: &str,
        decode: impl Fn(&str) -> String,
    ) -> Result<Self, SetupError> {
        let (login, place) = rest.rsplit_once('@').unwrap_or(("", rest));
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        let (host_and_port, path) = split_before(place, '/');
        let Some((host, port)) = split_port(host_and_port) else {
            return Err(SetupError::BadHostOrPort);
        };
        Ok(Self {
            security,
            host: host.to_owned(),
            written_port: port,
            user: unless_empty(decode(user)),
            password: unless_empty(decode(password)),
            home: home_from(&decode(path))?,
        })
    }

    pub fn port(&self) -> u16 {
        self.written_port.unwrap_or(match self.security {
            Security::Plain | Security::Explicit => FTP_PORT,
            Security::Implicit => IMPLICIT_TLS_PORT,
            Security::Ssh => SSH_PORT,
        })
    }

    /// The folders that lead to the site's folder, and that folder itself, outermost first.
    pub fn home_folders(&self) -> impl Iterator<Item = &str> {
        // The first is the server's root or the folder of the login, and both exist.
        folders_above(&self.home).skip(1)
    }

    /// The server's name for a `path` that starts at the site's folder.
    pub fn full_path(&self, path: &str) -> String {
        format!("{}{path}", self.home)
    }

    /// Replaces the URL's folder with `folder`, if there is one.
    pub fn with_home(self, folder: Option<&str>) -> Result<Self, SetupError> {
        let Some(folder) = folder else {
            return Ok(self);
        };
        Ok(Self {
            home: home_from(folder)?,
            ..self
        })
    }
}

impl Display for ServerAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let host = &self.host;
        let port = self.port();
        if host.contains(':') {
            write!(f, "[{host}]:{port}")
        } else {
            write!(f, "{host}:{port}")
        }
    }
}

fn unless_empty(text: String) -> Option<String> {
    if text.is_empty() { None } else { Some(text) }
}

/// Splits `text` so that the second part starts with the first `mark`, or is empty.
fn split_before(text: &str, mark: char) -> (&str, &str) {
    text.split_at(text.find(mark).unwrap_or(text.len()))
}

/// What the scheme means, and the rest of the URL. No scheme means plain FTP.
fn split_scheme(url: &str) -> Result<(Security, &str), SetupError> {
    let (scheme, rest) = url.trim().split_once("://").unwrap_or(("ftp", url.trim()));
    match scheme.to_ascii_lowercase().as_str() {
        "ftp" => Ok((Security::Plain, rest)),
        "ftpes" => Ok((Security::Explicit, rest)),
        "ftps" => Ok((Security::Implicit, rest)),
        "sftp" => Ok((Security::Ssh, rest)),
        _ => Err(SetupError::UnknownScheme),
    }
}

/// Reads `host`, `host:port` or `[IPv6 address]:port`. `None` if either part is malformed.
fn split_port(host_and_port: &str) -> Option<(&str, Option<u16>)> {
    let (host, after_host) = match host_and_port.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once(']')?,
        None => split_before(host_and_port, ':'),
    };
    if host.is_empty() || !host.chars().all(is_host_character) {
        return None;
    }
    if after_host.is_empty() {
        return Some((host, None));
    }
    let port: NonZeroU16 = after_host.strip_prefix(':')?.parse().ok()?;
    Some((host, Some(port.get())))
}

fn is_host_character(character: char) -> bool {
    character.is_alphanumeric() || ".-_:%".contains(character)
}

/// Puts a folder in the form of [`ServerAddress::home`]. `/www` starts at the server's root. `www`
/// and `/~/www` start at the folder where the login lands.
fn home_from(path: &str) -> Result<String, SetupError> {
    if path.contains(char::is_control) {
        return Err(SetupError::ControlInFolder);
    }
    let steps: Vec<&str> = path
        .split('/')
        .filter(|step| !matches!(*step, "" | "."))
        .collect();
    let (start, steps) = match steps.as_slice() {
        ["~", rest @ ..] => ("./", rest),
        all if path.starts_with('/') => ("/", all),
        all => ("./", all),
    };
    let mut home = start.to_owned();
    for step in steps {
        home.push_str(step);
        home.push('/');
    }
    Ok(home)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn each_form_of_url_is_read() {
        for (url, security, place, home) in [
            ("example.org", Security::Plain, "example.org:21", "./"),
            (
                "ftp://ann@127.0.0.1:2121/public/www",
                Security::Plain,
                "127.0.0.1:2121",
                "/public/www/",
            ),
            (
                "FTPES://example.org/~/my%20site/",
                Security::Explicit,
                "example.org:21",
                "./my site/",
            ),
            (
                "sftp://example.org/~",
                Security::Ssh,
                "example.org:22",
                "./",
            ),
            ("ftps://[::1]/", Security::Implicit, "[::1]:990", "/"),
        ] {
            let address = ServerAddress::parse(url).unwrap();
            assert_eq!(
                (address.security, &*address.to_string(), &*address.home),
                (security, place, home)
            );
        }
    }

    #[test]
    fn escapes_count_only_in_an_open_url() {
        let open = ServerAddress::parse("ftp://ann@example.org:a%2Fb@host/www").unwrap();
        assert_eq!(
            (open.user.as_deref(), open.password.as_deref()),
            (Some("ann@example.org"), Some("a/b"))
        );
        let verbatim = ServerAddress::parse_verbatim("ftp://ann:a%2F/@:b@host/www").unwrap();
        assert_eq!(
            (verbatim.password.as_deref(), &*verbatim.host),
            (Some("a%2F/@:b"), "host")
        );
    }

    #[test]
    fn a_bad_url_is_refused_without_being_quoted() {
        for url in [
            "",
            "http://a:secret@h",
            "ftp://a:secret",
            "ftp://a:secret@h:0",
            "ftp://a:secret@h/b@c",
            "h/%0D%0A",
        ] {
            assert!(
                ServerAddress::parse(url).is_err_and(|error| !error.to_string().contains("secret")),
                "{url}"
            );
        }
    }

    proptest! {
        #[test]
        fn no_url_gives_a_folder_that_could_pass_for_an_option(url in r"(ftp://)?[-a1é:@/\[\]%~.]{0,12}") {
            prop_assert!(ServerAddress::parse(&url).map_or(true, |address| address.home.starts_with(['/', '.'])));
        }
    }
}
