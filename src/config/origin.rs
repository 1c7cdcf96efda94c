//! Checks single values of a config, and places their errors in its text.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::support::diagnostic::Diagnostic;
use crate::support::text::Locator;
use crate::support::{paths, variables};

/// What no URL may hold, beside all that is not ASCII. `%` is not here, so an escape stays one.
const NOT_IN_URLS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Where a config came from.
pub struct ConfigOrigin<'a> {
    /// `None` when there is no config, and every key has its default.
    pub path: Option<&'a Path>,
    pub text: &'a str,
    /// Where most relative paths start.
    pub folder: &'a Path,
    /// Where a relative `output_dir` starts.
    pub output_base: &'a Path,
}

impl ConfigOrigin<'_> {
    /// The path that is written for `key`, from `base` and with its variables expanded.
    pub fn expanded_path(
        &self,
        key: &str,
        base: &Path,
        written: &str,
    ) -> Result<PathBuf, Diagnostic> {
        let advice = match key {
            "root_dir" => "; set it, or pass --root",
            "output_dir" => "; set it, or pass --output",
            _ => "",
        };
        match variables::expand(written, &variables::from_environment) {
            Ok(expanded) => Ok(paths::join(base, &expanded)),
            Err(cause) => Err(self.error_at(written, format!("`{key}`: {cause}{advice}"))),
        }
    }

    /// Like [`Self::expanded_path`], for a file or folder that must exist.
    pub fn existing_path(
        &self,
        key: &str,
        base: &Path,
        written: &str,
    ) -> Result<PathBuf, Diagnostic> {
        let path = paths::as_on_disk(base, &self.expanded_path(key, base, written)?);
        if let Err(cause) = path.metadata() {
            let message = format!(
                "`{key}`: cannot open {}: {cause}",
                paths::with_slashes(&path)
            );
            return Err(self.error_at(written, message));
        }
        Ok(path)
    }

    /// A path from the config's folder, which must exist if the key is there.
    pub fn optional_path(
        &self,
        key: &str,
        written: Option<&str>,
    ) -> Result<Option<PathBuf>, Diagnostic> {
        match written {
            Some(written) => self.existing_path(key, self.folder, written).map(Some),
            None => Ok(None),
        }
    }

    /// A web address without its final slash, or `None` for a blank one. A bare host name means
    /// HTTPS. Any other scheme is refused, because the address goes into links.
    pub fn web_url(&self, key: &str, written: Option<&str>) -> Result<Option<String>, Diagnostic> {
        let Some(written) = written.filter(|url| !url.trim().is_empty()) else {
            return Ok(None);
        };
        let url = written.trim().trim_end_matches('/');
        let url = utf8_percent_encode(url, NOT_IN_URLS).to_string();
        if url.starts_with("http://") || url.starts_with("https://") {
            Ok(Some(url))
        } else if url.contains(':') {
            let message = format!("`{key}` must start with http:// or https://");
            Err(self.error_at(written, message))
        } else {
            Ok(Some(format!("https://{url}")))
        }
    }

    /// An error at the first place where the config has the text `written`.
    pub fn error_at(&self, written: &str, message: impl Into<String>) -> Diagnostic {
        let offset = self.find(written, 0);
        Diagnostic {
            path: self.path.map(Path::to_owned),
            position: offset.map(|offset| Locator::new(self.text).position(offset)),
            ..Diagnostic::error(message)
        }
    }

    /// The first offset, from `start` on, at which the config has the value `written`. Neither
    /// parser keeps the places of values, so a value is found again by its text.
    pub fn find(&self, written: &str, start: usize) -> Option<usize> {
        let matches = self.text[start..].match_indices(written);
        let mut offsets = matches.map(|(distance, _)| start + distance);
        offsets.find(|&offset| self.can_start_value(offset))
    }

    /// A value starts neither in a comment nor in the middle of a word or a path.
    fn can_start_value(&self, offset: usize) -> bool {
        let line_so_far = self.text[..offset].rsplit('\n').next().unwrap_or_default();
        let is_comment = line_so_far.trim_start().starts_with('#');
        let is_mid_word =
            line_so_far.ends_with(|last: char| last.is_alphanumeric() || "_/.".contains(last));
        !is_comment && !is_mid_word
    }
}
