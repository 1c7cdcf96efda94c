//! Eiffel-View's Pyxis config, in its hyphenated and underscored spellings.

use super::entry::{Entry, entries, underscored};
use super::file::{Alias, ConfigFile, EcfItem, EcfKeys, TemplateFiles};
use super::ftp_site::FtpSite;
use crate::pyxis;
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::element::Element;
use crate::support::text::Locator;

/// A byte offset, and what is wrong there.
type Fault = (usize, String);

const KEYS: [&str; 17] = [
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
    "ecf_list",
];

/// Unknown keys are only warnings, because Eiffel-View runs with them.
pub fn read(text: &str) -> Result<(ConfigFile, Vec<Diagnostic>), Diagnostic> {
    let root = pyxis::parse(text)?;
    let mut locator = Locator::new(text);
    let mut unknown = Vec::new();
    let config = convert(&root, &mut unknown)
        .map_err(|(at, why)| Diagnostic::error(why).at(locator.position(at)))?;
    Ok((
        config,
        unknown
            .into_iter()
            .map(|(at, why)| Diagnostic::warning(why).at(locator.position(at)))
            .collect(),
    ))
}

fn convert(root: &Element, unknown: &mut Vec<Fault>) -> Result<ConfigFile, Fault> {
    if underscored(&root.name) != "publish_repository" {
        return Err((
            root.offset,
            format!("expected `publish-repository:`, found `{}:`", root.name),
        ));
    }
    let mut config = ConfigFile {
        ecf_list: Some(Vec::new()),
        ..ConfigFile::default()
    };
    for Entry {
        key,
        value,
        offset,
        element,
    } in entries(root)
    {
        let text = Some(value.to_owned());
        match (key.as_str(), element) {
            ("name", _) => config.name = text,
            ("root_dir", _) => config.root_dir = text,
            ("output_dir", _) => config.output_dir = text,
            ("web_address", _) => config.web_address = text,
            ("github_url", _) => config.github_url = text,
            ("github_branch", _) => config.github_branch = text,
            ("ise_library", _) => config.ise_library = text,
            ("ise_contrib", _) => config.ise_contrib = text,
            ("invalid_names_output_path", _) => config.invalid_names_output_path = text,
            ("static_dir", _) => config.static_dir = text,
            ("max_usage_examples_count" | "max_useage_examples_count", _) => {
                let count = value
                    .parse()
                    .map_err(|_| (offset, format!("`{key}` must be a whole number")))?;
                config.max_usage_examples_count = Some(count);
            }
            ("test_mode", _) => {
                let is_on = value
                    .to_lowercase()
                    .parse()
                    .map_err(|_| (offset, format!("`{key}` must be true or false")))?;
                config.test_mode = Some(is_on);
            }
            ("guides", _) => config.guides.get_or_insert_default().extend(text),
            ("ftp_site", Some(site)) => config.ftp_site = Some(FtpSite::from_pyxis(site)?),
            ("templates", Some(files)) => config.templates = Some(templates(files, unknown)),
            ("include_notes", Some(notes)) => {
                config.include_notes = Some(
                    notes
                        .children_named("note")
                        .map(|note| note.text.clone())
                        .collect(),
                );
            }
            ("ecf_list", Some(list)) => {
                for entry in entries(list) {
                    match entry.element.filter(|_| entry.key == "ecf") {
                        Some(ecf) => config
                            .ecf_list
                            .get_or_insert_default()
                            .push(EcfItem(ecf_keys(ecf, unknown)?)),
                        None => unknown.push(unknown_key(&entry.key, entry.offset, ["ecf"])),
                    }
                }
            }
            _ => unknown.push(unknown_key(&key, offset, KEYS)),
        }
    }
    Ok(config)
}

fn templates(element: &Element, unknown: &mut Vec<Fault>) -> TemplateFiles {
    let mut files = TemplateFiles::default();
    for entry in entries(element) {
        let mut slots = files.by_key();
        match slots.iter_mut().find(|(key, _)| *key == entry.key) {
            Some((_, slot)) => **slot = Some(entry.value.to_owned()),
            None => unknown.push(unknown_key(
                &entry.key,
                entry.offset,
                slots.map(|(key, _)| key),
            )),
        }
    }
    files
}

fn ecf_keys(ecf: &Element, unknown: &mut Vec<Fault>) -> Result<EcfKeys, Fault> {
    if ecf.text.is_empty() {
        return Err((ecf.offset, "`ecf:` needs a quoted path".to_owned()));
    }
    let mut keys = EcfKeys {
        path: ecf.text.clone(),
        ..EcfKeys::default()
    };
    for Entry {
        key,
        value,
        offset,
        element,
    } in entries(ecf)
    {
        match (key.as_str(), element) {
            ("cluster", _) => keys.cluster = Some(value.to_owned()),
            ("ignore", _) => {
                keys.ignore = value
                    .split(';')
                    .map(|name| name.trim().to_owned())
                    .collect()
            }
            ("description", _) => keys.description = Some(value.to_owned()),
            ("alias_map", Some(map)) => {
                let name = |wanted: &str| {
                    let found = entries(map)
                        .find(|entry| entry.key == wanted)
                        .map(|entry| entry.value.to_owned());
                    found.ok_or((offset, format!("`alias-map` needs `{wanted}`")))
                };
                keys.alias_map.push(Alias {
                    old_name: name("old_name")?,
                    new_name: name("new_name")?,
                });
            }
            _ => unknown.push(unknown_key(
                &key,
                offset,
                ["cluster", "ignore", "description", "alias_map"],
            )),
        }
    }
    Ok(keys)
}

fn unknown_key<'a>(key: &str, offset: usize, known: impl IntoIterator<Item = &'a str>) -> Fault {
    (
        offset,
        format!("unknown key `{key}` is ignored{}", did_you_mean(key, known)),
    )
}
