//! A config as its author wrote it. YAML and Pyxis are both read into this, and `init --from`
//! writes it as YAML. `docs/config.md` says what each key means.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ftp_site::FtpSite;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ConfigFile {
    pub name: Option<String>,
    pub root_dir: Option<String>,
    pub output_dir: Option<String>,
    pub web_address: Option<String>,
    pub github_url: Option<String>,
    pub github_branch: Option<String>,
    pub ise_library: Option<String>,
    pub ise_contrib: Option<String>,
    pub invalid_names_output_path: Option<String>,
    #[serde(alias = "max_useage_examples_count")]
    pub max_usage_examples_count: Option<usize>,
    pub test_mode: Option<bool>,
    pub ftp_site: Option<FtpSite>,
    pub templates: Option<TemplateFiles>,
    pub classic_html: Option<bool>,
    pub contract_pages: Option<bool>,
    pub theme: Option<ThemeKeys>,
    pub include_notes: Option<Vec<String>>,
    pub readme: Option<bool>,
    pub guides: Option<Vec<String>>,
    pub remote_images: Option<bool>,
    pub exclude: Option<Vec<String>>,
    pub static_dir: Option<String>,
    pub variables: Option<BTreeMap<String, String>>,
    pub changes_since: Option<String>,
    pub flat_contracts: Option<bool>,
    pub with_libraries: Option<bool>,
    pub library_sites: Option<Vec<LibrarySiteKeys>>,
    /// Absent means that projects are discovered; empty, that there are none.
    #[serde(deserialize_with = "empty_when_blank")]
    pub ecf_list: Option<Vec<EcfItem>>,
}

/// The paths of Eiffel-View's Evolicity templates.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TemplateFiles {
    pub main: Option<String>,
    pub eiffel_source: Option<String>,
    pub site_map_content: Option<String>,
    pub directory_content: Option<String>,
    pub favicon_markup: Option<String>,
}

impl TemplateFiles {
    pub const KEYS: &[&str] = &[
        "main",
        "eiffel_source",
        "site_map_content",
        "directory_content",
        "favicon_markup",
    ];

    /// The field for one of [`Self::KEYS`].
    pub fn path_mut(&mut self, key: &str) -> Option<&mut Option<String>> {
        match key {
            "main" => Some(&mut self.main),
            "eiffel_source" => Some(&mut self.eiffel_source),
            "site_map_content" => Some(&mut self.site_map_content),
            "directory_content" => Some(&mut self.directory_content),
            "favicon_markup" => Some(&mut self.favicon_markup),
            _ => None,
        }
    }
}

/// An item of `library_sites`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LibrarySiteKeys {
    pub root: String,
    pub url: String,
}

/// Changes to the built-in theme.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ThemeKeys {
    pub dir: Option<String>,
    pub logo: Option<String>,
    pub accent: Option<String>,
    pub extra_css: Option<String>,
}

/// An item of `ecf_list`, written in full.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EcfKeys {
    pub path: String,
    pub cluster: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ignore: Vec<String>,
    pub description: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alias_map: Vec<ClassAlias>,
}

impl EcfKeys {
    pub fn of_path(path: &str) -> Self {
        Self {
            path: path.to_owned(),
            ..Self::default()
        }
    }
}

/// Makes `new_name` another name of the class `old_name`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClassAlias {
    pub old_name: String,
    pub new_name: String,
}

/// An item of `ecf_list`: a bare path, or a map with `path`. `#[serde(untagged)]` would read both,
/// but its error would not name a wrong key.
#[derive(Debug)]
pub struct EcfItem(pub EcfKeys);

impl Serialize for EcfItem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(keys) = self;
        let has_only_path = *keys == EcfKeys::of_path(&keys.path);
        if has_only_path {
            serializer.serialize_str(&keys.path)
        } else {
            keys.serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for EcfItem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PathOrKeys).map(Self)
    }
}

/// Reads either form of an [`EcfItem`].
struct PathOrKeys;

impl<'de> Visitor<'de> for PathOrKeys {
    type Value = EcfKeys;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the path of an ECF, or a map with `path`")
    }

    fn visit_str<E>(self, path: &str) -> Result<EcfKeys, E> {
        Ok(EcfKeys::of_path(path))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<EcfKeys, A::Error> {
        EcfKeys::deserialize(MapAccessDeserializer::new(map))
    }
}

/// Reads `ecf_list:` with nothing after it as an empty list, not as an absent key.
fn empty_when_blank<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Vec<EcfItem>>, D::Error> {
    let items: Option<Vec<EcfItem>> = Option::deserialize(deserializer)?;
    Ok(Some(items.unwrap_or_default()))
}
