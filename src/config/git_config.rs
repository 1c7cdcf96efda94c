//! Reads git's config files, as far as remotes and submodules need.

use std::env;
use std::path::{Path, PathBuf};

use crate::support::{paths, text};

/// Git's own limit, which ends a loop of includes.
const MOST_INCLUDES: usize = 10;

/// The settings in the order in which git reads them.
#[derive(Default)]
pub struct GitConfig {
    settings: Vec<GitSetting>,
    includes_read: usize,
}

/// `key = value` under `[section "subsection"]`.
struct GitSetting {
    section: String,
    subsection: String,
    key: String,
    value: String,
}

impl GitConfig {
    /// The user's settings, and then those of the repository's `file`.
    pub fn with_global(file: &Path) -> Self {
        let mut config = Self::default();
        for path in global_files() {
            config.add(&path, true);
        }
        config.add(file, true);
        config
    }

    /// One file without its includes, as git reads `.gitmodules`.
    pub fn of_file(file: &Path) -> Self {
        let mut config = Self::default();
        config.add(file, false);
        config
    }

    /// The subsection and the value of each `key` in the sections of this name.
    pub fn values<'a>(
        &'a self,
        section: &'a str,
        key: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.settings
            .iter()
            .filter(move |it| it.section == section && it.key == key)
            .map(|it| (it.subsection.as_str(), it.value.as_str()))
    }

    /// `url` with its start replaced, by the longest `insteadOf` that fits.
    pub fn rewritten(&self, url: &str) -> Option<String> {
        let rules = self.values("url", "insteadof");
        let fitting = rules.filter_map(|(base, start)| Some((base, url.strip_prefix(start)?)));
        let (base, rest) = fitting.min_by_key(|(_, rest)| rest.len())?;
        Some(format!("{base}{rest}"))
    }

    fn add(&mut self, file: &Path, follows_includes: bool) {
        let content = text::read(file).unwrap_or_default();
        let (mut section, mut subsection) = ("", "");
        for mut line in content.lines().map(str::trim) {
            if let Some(header) = line.strip_prefix('[') {
                (section, subsection, line) = split_header(header).unwrap_or_default();
            }
            let Some((key, value)) = line.split_once('=') else {
                continue;
            };
            let setting = GitSetting {
                section: section.to_lowercase(),
                subsection: subsection.to_owned(),
                key: key.trim().to_lowercase(),
                value: unquoted(value),
            };
            let is_include = setting.section == "include" && setting.key == "path";
            if is_include && follows_includes && self.includes_read < MOST_INCLUDES {
                self.includes_read += 1;
                self.add(&included_path(file, &setting.value), true);
            } else {
                self.settings.push(setting);
            }
        }
    }
}

fn global_files() -> Vec<PathBuf> {
    if let Some(file) = env::var_os("GIT_CONFIG_GLOBAL") {
        return vec![file.into()];
    }
    let Some(home) = paths::home() else {
        return Vec::new();
    };
    let settings = env::var_os("XDG_CONFIG_HOME").filter(|it| !it.is_empty());
    let settings = settings.map_or_else(|| home.join(".config"), PathBuf::from);
    vec![settings.join("git/config"), home.join(".gitconfig")]
}

fn included_path(from: &Path, written: &str) -> PathBuf {
    match (written.strip_prefix("~/"), paths::home()) {
        (Some(below_home), Some(home)) => home.join(below_home),
        _ => from.with_file_name(written),
    }
}

/// The section, the subsection and the rest of the line, given all that follows `[`.
fn split_header(header: &str) -> Option<(&str, &str, &str)> {
    let (section, rest) = header.split_at(header.find(['"', ']'])?);
    let (subsection, rest) = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => ("", rest),
    };
    Some((section.trim(), subsection, rest.split_once(']')?.1))
}

/// A value without its quotes and the comment that may follow it.
fn unquoted(written: &str) -> String {
    let mut value = String::new();
    let mut is_quoted = false;
    for character in written.chars() {
        match character {
            '"' => is_quoted = !is_quoted,
            '#' | ';' if !is_quoted => break,
            _ => value.push(character),
        }
    }
    value.trim().to_owned()
}

#[cfg(test)]
mod tests {
    use super::unquoted;

    #[test]
    fn a_value_loses_its_quotes_and_its_comment() {
        assert_eq!(unquoted(r#" "a.git""#), "a.git");
        assert_eq!(unquoted(" a.git # moved from me@example.org"), "a.git");
        assert_eq!(unquoted(r#" "user:a;b@host" ; the fork"#), "user:a;b@host");
    }
}
