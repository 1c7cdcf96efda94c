//! A config as its author wrote it. YAML and Pyxis are both read into this, and `init --from` writes it as YAML.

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
    pub theme: Option<ThemeKeys>,
    pub include_notes: Option<Vec<String>>,
    pub readme: Option<bool>,
    pub guides: Option<Vec<String>>,
    pub static_dir: Option<String>,
    pub variables: Option<BTreeMap<String, String>>,
    /// Absent means that projects are discovered; empty, that there are none.
    #[serde(deserialize_with = "empty_when_blank")]
    pub ecf_list: Option<Vec<EcfItem>>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TemplateFiles {
    pub main: Option<String>,
    pub eiffel_source: Option<String>,
    pub site_map_content: Option<String>,
    pub directory_content: Option<String>,
    pub favicon_markup: Option<String>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ThemeKeys {
    pub dir: Option<String>,
    pub logo: Option<String>,
    pub accent: Option<String>,
    pub extra_css: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EcfKeys {
    pub path: String,
    pub cluster: Option<String>,
    #[serde(default)]
    pub ignore: Vec<String>,
    pub description: Option<String>,
    #[serde(default)]
    pub alias_map: Vec<Alias>,
}

/// Makes `new_name` another name of the class `old_name`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alias {
    pub old_name: String,
    pub new_name: String,
}

/// A bare path, or a map with `path`. Not `#[serde(untagged)]`, which would hide the name of a wrong key.
#[derive(Debug)]
pub struct EcfItem(pub EcfKeys);

impl Serialize for EcfItem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_bare = self.0
            == EcfKeys {
                path: self.0.path.clone(),
                ..EcfKeys::default()
            };
        if is_bare {
            serializer.serialize_str(&self.0.path)
        } else {
            self.0.serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for EcfItem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PathOrKeys).map(Self)
    }
}

struct PathOrKeys;

impl<'de> Visitor<'de> for PathOrKeys {
    type Value = EcfKeys;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the path of an ECF, or a map with `path`")
    }

    fn visit_str<E>(self, path: &str) -> Result<EcfKeys, E> {
        Ok(EcfKeys {
            path: path.to_owned(),
            ..EcfKeys::default()
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<EcfKeys, A::Error> {
        EcfKeys::deserialize(MapAccessDeserializer::new(map))
    }
}

fn empty_when_blank<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Vec<EcfItem>>, D::Error> {
    Ok(Some(Option::deserialize(deserializer)?.unwrap_or_default()))
}

impl TemplateFiles {
    pub fn by_key(&mut self) -> [(&'static str, &mut Option<String>); 5] {
        [
            ("main", &mut self.main),
            ("eiffel_source", &mut self.eiffel_source),
            ("site_map_content", &mut self.site_map_content),
            ("directory_content", &mut self.directory_content),
            ("favicon_markup", &mut self.favicon_markup),
        ]
    }
}
