//! The text that `init` writes.

use std::path::Path;

use serde_yaml::Value;

use super::file::{ConfigFile, TemplateFiles};
use super::from_pyxis;
use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

pub const STARTER: &str = include_str!("../../config/el_eiffel.yaml");

/// The path and the text of each file of the tutorial's library.
pub const EXAMPLE: [(&str, &str); 3] = [
    (
        "kettle.ecf",
        include_str!("../../config/example/kettle.ecf"),
    ),
    (
        "src/kettle.e",
        include_str!("../../config/example/src/kettle.e"),
    ),
    (".gitignore", "site\n"),
];

/// The YAML equivalent of the Pyxis config at `path`, for a file in `folder`. Both paths are
/// absolute.
pub fn converted(
    path: &Path,
    folder: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let pyxis = text::read(path)?;
    let (mut config, unknown_keys) = from_pyxis::read(&pyxis).map_err(|it| it.in_file(path))?;
    warnings.extend(unknown_keys.into_iter().map(|it| it.in_file(path)));

    rebase_paths(&mut config, path.parent().unwrap_or(path), folder)?;
    to_yaml(&config).map_err(|cause| Diagnostic::io("write this as YAML", path, cause))
}

/// Rewrites the relative paths of a config that moves from `old_folder` to `new_folder`, so that
/// they lead where they did.
fn rebase_paths(
    config: &mut ConfigFile,
    old_folder: &Path,
    new_folder: &Path,
) -> Result<(), Diagnostic> {
    // In a Pyxis config the output folder starts at the working folder.
    let working_folder = paths::absolute(Path::new("."))?;
    rebase(&mut config.output_dir, &working_folder, new_folder);

    // With no `root_dir` the root is the config's folder, which the new config has to name.
    config.root_dir.get_or_insert_with(|| ".".to_owned());
    rebase(&mut config.root_dir, old_folder, new_folder);
    rebase(&mut config.static_dir, old_folder, new_folder);
    rebase(
        &mut config.invalid_names_output_path,
        old_folder,
        new_folder,
    );
    if let Some(site) = &mut config.ftp_site {
        rebase(&mut site.ca_file, old_folder, new_folder);
    }
    for site in config.library_sites.iter_mut().flatten() {
        site.root = rebased(&site.root, old_folder, new_folder);
    }
    if let Some(templates) = &mut config.templates {
        for key in TemplateFiles::KEYS {
            if let Some(path) = templates.path_mut(key) {
                rebase(path, old_folder, new_folder);
            }
        }
    }
    Ok(())
}

fn rebase(path: &mut Option<String>, old_base: &Path, new_base: &Path) {
    if let Some(written) = path {
        *written = rebased(written, old_base, new_base);
    }
}

/// A path that starts at `old_base`, as seen from `new_base`. One that is absolute or starts with
/// a variable stays as it is.
fn rebased(written: &str, old_base: &Path, new_base: &Path) -> String {
    if written.starts_with('$') || Path::new(written).is_absolute() {
        return written.to_owned();
    }
    paths::relative(new_base, &paths::join(old_base, written))
}

fn to_yaml(config: &ConfigFile) -> Result<String, serde_yaml::Error> {
    let mut yaml = serde_yaml::to_value(config)?;
    drop_absent_keys(&mut yaml);
    serde_yaml::to_string(&yaml)
}

/// Removes the keys that would be written as `null`, at every depth.
fn drop_absent_keys(value: &mut Value) {
    match value {
        Value::Sequence(items) => items.iter_mut().for_each(drop_absent_keys),
        Value::Mapping(entries) => {
            entries.retain(|_, value| !value.is_null());
            entries.values_mut().for_each(drop_absent_keys);
        }
        _ => {}
    }
}
