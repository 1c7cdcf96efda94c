//! The `ftp_site` block of a config, as written. Only a sync interprets it, so `--no-sync` never
//! trips on it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize, Serializer};

use super::entry::{Setting, entries};
use crate::support::diagnostic::did_you_mean;
use crate::support::element::Element;
use crate::support::syntax_error::SyntaxError;
use crate::support::variables::{self, ExpandError};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FtpSite {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<SecretUrl>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encrypted_url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub credential: Option<Credential>,
    /// The site's folder on the server, in place of the URL's path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub user_home: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub passive_mode: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub connections: Option<usize>,
    /// Seconds of silence after which a connection counts as lost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeout: Option<f64>,
    /// How often one step is tried again before the run gives up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retries: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ca_file: Option<String>,
    /// Where a relative `ca_file` starts.
    #[serde(skip)]
    config_dir: PathBuf,
}

/// Eiffel-View's check of the pass phrase. It is accepted and passed on, but `encrypted_url` opens
/// without it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Credential {
    pub salt: String,
    pub digest: String,
}

/// A URL that may hold a password, which it leaves out when it is shown or written.
#[derive(Clone, Deserialize)]
#[serde(transparent)]
pub struct SecretUrl(String);

impl SecretUrl {
    pub fn with_password(&self) -> &str {
        &self.0
    }

    fn without_password(&self) -> String {
        let Some((before_host, host_and_path)) = self.0.rsplit_once('@') else {
            return self.0.clone();
        };
        let (scheme, login) = match before_host.split_once("://") {
            Some((name, login)) => (format!("{name}://"), login),
            None => (String::new(), before_host),
        };
        let user = login.split(':').next().unwrap_or_default();
        format!("{scheme}{user}@{host_and_path}")
    }
}

impl fmt::Debug for SecretUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.without_password().fmt(f)
    }
}

impl Serialize for SecretUrl {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.without_password())
    }
}

const KEYS: [&str; 9] = [
    "url",
    "encrypted_url",
    "credential",
    "user_home",
    "passive_mode",
    "connections",
    "timeout",
    "retries",
    "ca_file",
];

impl FtpSite {
    /// Reads a Pyxis `ftp-site` element.
    pub fn from_pyxis(element: &Element) -> Result<Self, SyntaxError> {
        let mut site = Self::default();
        for entry in entries(element) {
            site.set(&entry, element)?;
        }
        Ok(site)
    }

    /// Takes one setting of the Pyxis `element`.
    fn set(&mut self, entry: &Setting, element: &Element) -> Result<(), SyntaxError> {
        let (key, value) = (entry.key.as_str(), entry.value.trim());
        match key {
            "url" => self.url = Some(SecretUrl(value.to_owned())),
            "encrypted_url" => self.encrypted_url = Some(value.to_owned()),
            "credential" => self.credential = Some(Credential::within(element, entry.offset)?),
            "user_home" => self.user_home = Some(value.to_owned()),
            "passive_mode" => self.passive_mode = Some(parse(entry, "true or false")?),
            "connections" => self.connections = Some(parse(entry, "a whole number")?),
            "timeout" => self.timeout = Some(parse(entry, "a number of seconds")?),
            "retries" => self.retries = Some(parse(entry, "a whole number")?),
            "ca_file" => self.ca_file = Some(value.to_owned()),
            // The record of uploads lives on the server, and no server needs a dialect of its own.
            "sync_path" | "ftp_sync_path" | "prosite_ftp" => {}
            _ => {
                let message = format!(
                    "unknown key `{key}` in `ftp_site`{}",
                    did_you_mean(key, KEYS)
                );
                return Err(SyntaxError::new(entry.offset, message));
            }
        }
        Ok(())
    }

    /// Remembers the folder of the config, where a relative `ca_file` starts.
    pub fn resolve_paths(&mut self, config_dir: &Path) {
        self.config_dir = config_dir.to_owned();
    }

    /// The path of `ca_file`, with its environment variables expanded.
    pub fn ca_path(&self) -> Result<Option<PathBuf>, ExpandError> {
        let Some(written) = &self.ca_file else {
            return Ok(None);
        };
        let expanded = variables::expand(written, &variables::from_environment)?;
        Ok(Some(self.config_dir.join(expanded)))
    }
}

impl Credential {
    /// Reads the `credential` child of a Pyxis `ftp-site` element.
    fn within(site: &Element, offset: usize) -> Result<Self, SyntaxError> {
        Ok(Self {
            salt: Self::value_in(site, "salt", offset)?,
            digest: Self::value_in(site, "digest", offset)?,
        })
    }

    fn value_in(site: &Element, key: &str, offset: usize) -> Result<String, SyntaxError> {
        let mut settings = site.children_named("credential").flat_map(entries);
        match settings.find(|entry| entry.key == key) {
            Some(entry) => Ok(entry.value.trim().to_owned()),
            None => Err(SyntaxError::new(
                offset,
                format!("`credential` needs a `{key}`"),
            )),
        }
    }
}

/// Parses the value of `entry`. `expected` describes a right value, for the error.
fn parse<T: FromStr>(entry: &Setting, expected: &str) -> Result<T, SyntaxError> {
    let parsed = entry.value.trim().to_lowercase().parse();
    parsed
        .map_err(|_| SyntaxError::new(entry.offset, format!("`{}` must be {expected}", entry.key)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::element::Attribute;

    fn element(name: &str, attributes: &[(&str, &str)], children: Vec<Element>) -> Element {
        let attribute = |(offset, &(name, value)): (usize, &(&str, &str))| Attribute {
            name: name.to_owned(),
            value: value.to_owned(),
            offset,
        };
        let attributes = attributes.iter().enumerate().map(attribute).collect();
        Element {
            name: name.to_owned(),
            attributes,
            children,
            ..Element::default()
        }
    }

    fn quoted(name: &str, text: &str) -> Element {
        Element {
            name: name.to_owned(),
            text: text.to_owned(),
            ..Element::default()
        }
    }

    fn as_yaml(attributes: &[(&str, &str)], children: Vec<Element>) -> String {
        serde_yaml::to_string(
            &FtpSite::from_pyxis(&element("ftp-site", attributes, children)).unwrap(),
        )
        .unwrap()
    }

    #[test]
    fn the_early_spelling_is_read() {
        let early = [
            ("url", "example.org"),
            ("user-home", "/public/www"),
            ("sync-path", "$UNSET/ftp.sync"),
        ];
        assert_eq!(
            as_yaml(&early, vec![]),
            "url: example.org\nuser_home: /public/www\n"
        );
    }

    #[test]
    fn the_late_spelling_is_read() {
        let credential = element(
            "credential",
            &[],
            vec![quoted("salt", "c2FsdA"), quoted("digest", "c3Vt")],
        );
        assert_eq!(
            as_yaml(
                &[("passive_mode", "True"), ("prosite_ftp", "true")],
                vec![quoted("encrypted_url", "dXJs"), credential]
            ),
            "encrypted_url: dXJs\ncredential:\n  salt: c2FsdA\n  digest: c3Vt\npassive_mode: true\n"
        );
    }

    #[test]
    fn an_unknown_key_is_refused_where_it_stands() {
        let error = FtpSite::from_pyxis(&element(
            "ftp-site",
            &[("url", "a"), ("user-hom", "/")],
            vec![],
        ))
        .unwrap_err();
        assert_eq!(
            error,
            SyntaxError::new(
                1,
                "unknown key `user_hom` in `ftp_site`; did you mean `user_home`?"
            )
        );
    }

    #[test]
    fn a_password_is_neither_shown_nor_written() {
        let site: FtpSite =
            serde_yaml::from_str("url: ftp://ann:se:c@r/et@example.org/www").unwrap();
        assert_eq!(
            serde_yaml::to_string(&site).unwrap(),
            "url: ftp://ann@example.org/www\n"
        );
        assert!(format!("{site:?}").contains("\"ftp://ann@example.org/www\""));
    }
}
