//! The parts of an FTP URL. No message here quotes the URL, since it may hold a password.

use std::fmt::{self, Display};

use percent_encoding::percent_decode_str;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Security {
    Plain,
    /// `AUTH TLS` on the usual port.
    Explicit,
    /// TLS from the first byte.
    Implicit,
}

pub struct Address {
    pub security: Security,
    pub host: String,
    pub port: u16,
    pub user: Option<String>,
    pub password: Option<String>,
    /// The site's folder, ending in `/`. It starts with `/` or `./`, so that no server takes a path for an option.
    pub home: String,
}

impl Address {
    /// A URL with percent escapes, or a bare host name as early Eiffel-View configs have it.
    pub fn parse(url: &str) -> Result<Self, String> {
        let (security, rest) = split_scheme(url)?;
        // Either reading of such an `@` could send a password to the wrong host.
        if rest
            .rsplit_once('@')
            .is_some_and(|(login, _)| login.contains('/'))
        {
            return Err(
                "in the FTP URL, write `/` in a password as %2F and `@` in a folder as %40"
                    .to_owned(),
            );
        }
        Self::from_parts(security, rest, |part| {
            percent_decode_str(part).decode_utf8_lossy().into_owned()
        })
    }

    /// A URL as Eiffel-View encrypts it, with nothing escaped.
    pub fn parse_verbatim(url: &str) -> Result<Self, String> {
        let (security, rest) = split_scheme(url)?;
        Self::from_parts(security, rest, str::to_owned)
    }

    fn from_parts(
        security: Security,
        rest: &str,
        decode: impl Fn(&str) -> String,
    ) -> Result<Self, String> {
        let (login, place) = rest.rsplit_once('@').unwrap_or(("", rest));
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        let (authority, path) = place.split_at(place.find('/').unwrap_or(place.len()));
        let (host, port) = split_port(authority)
            .ok_or("the FTP URL needs a host, and a port from 1 to 65535 if any")?;
        let given = |part: &str| (!part.is_empty()).then(|| decode(part));
        Ok(Self {
            security,
            host: host.to_owned(),
            port: port.unwrap_or(if security == Security::Implicit {
                990
            } else {
                21
            }),
            user: given(user),
            password: given(password),
            home: home_from(&decode(path))?,
        })
    }

    pub fn with_home(self, folder: Option<&str>) -> Result<Self, String> {
        let Some(folder) = folder else {
            return Ok(self);
        };
        Ok(Self {
            home: home_from(folder)?,
            ..self
        })
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port, .. } = self;
        if host.contains(':') {
            write!(f, "[{host}]:{port}")
        } else {
            write!(f, "{host}:{port}")
        }
    }
}

fn split_scheme(url: &str) -> Result<(Security, &str), String> {
    let (scheme, rest) = url.trim().split_once("://").unwrap_or(("ftp", url.trim()));
    match scheme.to_ascii_lowercase().as_str() {
        "ftp" => Ok((Security::Plain, rest)),
        "ftpes" => Ok((Security::Explicit, rest)),
        "ftps" => Ok((Security::Implicit, rest)),
        "sftp" => Err("SFTP is not supported; for FTP over TLS write ftpes://".to_owned()),
        _ => Err("the FTP URL must start with ftp://, ftpes:// or ftps://".to_owned()),
    }
}

fn split_port(authority: &str) -> Option<(&str, Option<u16>)> {
    let (host, tail) = match authority.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once(']')?,
        None => authority.split_at(authority.find(':').unwrap_or(authority.len())),
    };
    let port = match tail {
        "" => None,
        _ => Some(
            tail.strip_prefix(':')?
                .parse()
                .ok()
                .filter(|&port| port != 0)?,
        ),
    };
    let is_name = !host.is_empty()
        && host
            .chars()
            .all(|it| it.is_alphanumeric() || ".-_:%".contains(it));
    is_name.then_some((host, port))
}

/// A path starts at the server's root when it starts with `/`, and otherwise or after `/~` where the login lands.
fn home_from(path: &str) -> Result<String, String> {
    if path.contains(char::is_control) {
        return Err(
            "the site's folder on the server has a control character in its name".to_owned(),
        );
    }
    let mut steps = path
        .split('/')
        .filter(|step| !matches!(*step, "" | "."))
        .peekable();
    let from_login = steps.next_if_eq(&"~").is_some() || !path.starts_with('/');
    Ok(steps.fold(
        if from_login { "./" } else { "/" }.to_owned(),
        |home, step| home + step + "/",
    ))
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
            ("ftps://[::1]/", Security::Implicit, "[::1]:990", "/"),
        ] {
            let address = Address::parse(url).unwrap();
            assert_eq!(
                (address.security, &*address.to_string(), &*address.home),
                (security, place, home)
            );
        }
    }

    #[test]
    fn escapes_count_only_in_an_open_url() {
        let open = Address::parse("ftp://ann@example.org:a%2Fb@host/www").unwrap();
        assert_eq!(
            (open.user.as_deref(), open.password.as_deref()),
            (Some("ann@example.org"), Some("a/b"))
        );
        let verbatim = Address::parse_verbatim("ftp://ann:a%2F/@:b@host/www").unwrap();
        assert_eq!(
            (verbatim.password.as_deref(), &*verbatim.host),
            (Some("a%2F/@:b"), "host")
        );
    }

    #[test]
    fn a_bad_url_is_refused_without_being_quoted() {
        for url in [
            "",
            "sftp://a:secret@h",
            "ftp://a:secret",
            "ftp://a:secret@h:0",
            "ftp://a:secret@h/b@c",
            "h/%0D%0A",
        ] {
            assert!(
                Address::parse(url).is_err_and(|message| !message.contains("secret")),
                "{url}"
            );
        }
    }

    proptest! {
        #[test]
        fn no_url_gives_a_folder_that_could_pass_for_an_option(url in r"(ftp://)?[-a1é:@/\[\]%~.]{0,12}") {
            prop_assert!(Address::parse(&url).map_or(true, |address| address.home.starts_with(['/', '.'])));
        }
    }
}
