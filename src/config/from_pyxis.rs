//! Eiffel-View's Pyxis config, in its hyphenated and underscored spellings.

use super::entry::{Setting, entries, underscored};
use super::file::{ClassAlias, ConfigFile, EcfItem, EcfKeys, LibrarySiteKeys, TemplateFiles};
use super::ftp_site::FtpSite;
use crate::pyxis;
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::element::Element;
use crate::support::syntax_error::SyntaxError;
use crate::support::text::Locator;

/// What to suggest for an unknown key of the root.
const ROOT_KEYS: &[&str] = &[
    "name",
    "root_dir",
    "output_dir",
    "web_address",
    "github_url",
    "github_branch",
    "ise_library",
    "ise_contrib",
    "invalid_names_output_path",
    "max_usage_examples_count",
    "test_mode",
    "static_dir",
    "ftp_site",
    "templates",
    "include_notes",
    "guides",
    "remote_images",
    "exclude",
    "ecf_list",
    "changes_since",
    "flat_contracts",
    "contract_pages",
    "with_libraries",
    "library_sites",
];

/// What to suggest for an unknown key of an `ecf`.
const ECF_KEYS: &[&str] = &["cluster", "ignore", "description", "alias_map"];

/// Returns the config and its warnings. An unknown key is only a warning, because Eiffel-View
/// runs with it.
pub fn read(text: &str) -> Result<(ConfigFile, Vec<Diagnostic>), Diagnostic> {
    let root = pyxis::parse(text)?;
    let mut reader = PyxisReader::default();
    let config = reader
        .config(&root)
        .map_err(|error| error.located_in(text))?;

    let mut locator = Locator::new(text);
    let mut warnings = Vec::new();
    for unknown in reader.unknown_keys {
        let position = locator.position(unknown.offset);
        warnings.push(Diagnostic::warning(unknown.message).at(position));
    }
    Ok((config, warnings))
}

#[derive(Default)]
struct PyxisReader {
    unknown_keys: Vec<SyntaxError>,
}

impl PyxisReader {
    fn config(&mut self, root: &Element) -> Result<ConfigFile, SyntaxError> {
        if underscored(&root.name) != "publish_repository" {
            let message = format!("expected `publish-repository:`, found `{}:`", root.name);
            return Err(SyntaxError::new(root.offset, message));
        }
        // Eiffel-View never discovers projects, so no list means an empty one.
        let mut config = ConfigFile {
            ecf_list: Some(Vec::new()),
            ..ConfigFile::default()
        };
        for entry in entries(root) {
            self.set(&entry, &mut config)?;
        }
        Ok(config)
    }

    /// Takes one setting of the root into `config`.
    fn set(&mut self, entry: &Setting, config: &mut ConfigFile) -> Result<(), SyntaxError> {
        let text = entry.value.to_owned();
        match (entry.key.as_str(), entry.element) {
            ("name", _) => config.name = Some(text),
            ("root_dir", _) => config.root_dir = Some(text),
            ("output_dir", _) => config.output_dir = Some(text),
            ("web_address", _) => config.web_address = Some(text),
            ("github_url", _) => config.github_url = Some(text),
            ("github_branch", _) => config.github_branch = Some(text),
            ("ise_library", _) => config.ise_library = Some(text),
            ("ise_contrib", _) => config.ise_contrib = Some(text),
            ("invalid_names_output_path", _) => config.invalid_names_output_path = Some(text),
            ("changes_since", _) => config.changes_since = Some(text),
            ("static_dir", _) => config.static_dir = Some(text),
            ("max_usage_examples_count" | "max_useage_examples_count", _) => {
                config.max_usage_examples_count = Some(whole_number(entry)?);
            }
            ("test_mode", _) => config.test_mode = Some(boolean(entry)?),
            ("flat_contracts", _) => config.flat_contracts = Some(boolean(entry)?),
            ("contract_pages", _) => config.contract_pages = Some(boolean(entry)?),
            ("with_libraries", _) => config.with_libraries = Some(boolean(entry)?),
            ("library_sites", Some(list)) => {
                let sites = self.library_sites(list)?;
                config.library_sites.get_or_insert_default().extend(sites);
            }
            ("remote_images", _) => config.remote_images = Some(boolean(entry)?),
            ("exclude", _) => config.exclude.get_or_insert_default().push(text),
            ("guides", _) => config.guides.get_or_insert_default().push(text),
            ("ftp_site", Some(element)) => {
                let site = FtpSite::from_pyxis(element)?;
                config.ftp_site = Some(site);
            }
            ("templates", Some(files)) => config.templates = Some(self.templates(files)),
            ("include_notes", Some(list)) => {
                let notes = list.children_named("note").map(|note| note.text.clone());
                config.include_notes = Some(notes.collect());
            }
            ("ecf_list", Some(list)) => {
                let items = self.ecf_list(list)?;
                config.ecf_list.get_or_insert_default().extend(items);
            }
            _ => self.ignore(entry, ROOT_KEYS),
        }
        Ok(())
    }

    fn templates(&mut self, element: &Element) -> TemplateFiles {
        let mut files = TemplateFiles::default();
        for entry in entries(element) {
            match files.path_mut(&entry.key) {
                Some(path) => *path = Some(entry.value.to_owned()),
                None => self.ignore(&entry, TemplateFiles::KEYS),
            }
        }
        files
    }

    fn library_sites(&mut self, list: &Element) -> Result<Vec<LibrarySiteKeys>, SyntaxError> {
        let mut sites = Vec::new();
        for entry in entries(list) {
            match (entry.key.as_str(), entry.element) {
                ("site", Some(site)) => sites.push(LibrarySiteKeys {
                    root: required(site, "site", "root")?,
                    url: required(site, "site", "url")?,
                }),
                _ => self.ignore(&entry, &["site"]),
            }
        }
        Ok(sites)
    }

    fn ecf_list(&mut self, list: &Element) -> Result<Vec<EcfItem>, SyntaxError> {
        let mut items = Vec::new();
        for entry in entries(list) {
            match (entry.key.as_str(), entry.element) {
                ("ecf", Some(ecf)) => items.push(EcfItem(self.ecf(ecf)?)),
                _ => self.ignore(&entry, &["ecf"]),
            }
        }
        Ok(items)
    }

    fn ecf(&mut self, ecf: &Element) -> Result<EcfKeys, SyntaxError> {
        if ecf.text.is_empty() {
            return Err(SyntaxError::new(ecf.offset, "`ecf:` needs a quoted path"));
        }
        let mut keys = EcfKeys::of_path(&ecf.text);
        for entry in entries(ecf) {
            match (entry.key.as_str(), entry.element) {
                ("cluster", _) => keys.cluster = Some(entry.value.to_owned()),
                ("ignore", _) => {
                    let names = entry.value.split(';').map(|name| name.trim().to_owned());
                    keys.ignore = names.collect();
                }
                ("description", _) => keys.description = Some(entry.value.to_owned()),
                ("alias_map", Some(map)) => keys.alias_map.push(ClassAlias {
                    old_name: required(map, "alias-map", "old_name")?,
                    new_name: required(map, "alias-map", "new_name")?,
                }),
                _ => self.ignore(&entry, ECF_KEYS),
            }
        }
        Ok(keys)
    }

    /// Notes that the key of `entry` is none of `known_keys`.
    fn ignore(&mut self, entry: &Setting, known_keys: &[&str]) {
        let suggestion = did_you_mean(&entry.key, known_keys.iter().copied());
        let message = format!("unknown key `{}` is ignored{suggestion}", entry.key);
        self.unknown_keys
            .push(SyntaxError::new(entry.offset, message));
    }
}

/// The value of `key` in `element`, which the error calls `element_name`.
fn required(element: &Element, element_name: &str, key: &str) -> Result<String, SyntaxError> {
    match entries(element).find(|entry| entry.key == key) {
        Some(entry) => Ok(entry.value.to_owned()),
        None => Err(SyntaxError::new(
            element.offset,
            format!("`{element_name}` needs `{key}`"),
        )),
    }
}

fn whole_number(entry: &Setting) -> Result<usize, SyntaxError> {
    entry
        .value
        .parse()
        .map_err(|_| must_be(entry, "a whole number"))
}

fn boolean(entry: &Setting) -> Result<bool, SyntaxError> {
    let value = entry.value.to_lowercase();
    value.parse().map_err(|_| must_be(entry, "true or false"))
}

fn must_be(entry: &Setting, expected: &str) -> SyntaxError {
    SyntaxError::new(entry.offset, format!("`{}` must be {expected}", entry.key))
}
