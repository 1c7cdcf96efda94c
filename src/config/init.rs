//! The text that `init` writes.

use std::path::Path;

use serde_yaml::Value;

use super::from_pyxis;
use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

pub const STARTER: &str = include_str!("../../config/el_eiffel.yaml");

/// The YAML equivalent of the Pyxis config at `path`, for a file in `folder`. Both paths are absolute.
pub fn converted(
    path: &Path,
    folder: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let (mut config, unknown) =
        from_pyxis::read(&text::read(path)?).map_err(|error| error.in_file(path))?;
    warnings.extend(unknown.into_iter().map(|warning| warning.in_file(path)));

    let old_folder = path.parent().unwrap_or(path);
    let rebase = |base: &Path, value: &mut Option<String>| {
        if let Some(written) = value
            .as_mut()
            .filter(|it| !it.starts_with('$') && Path::new(it).is_relative())
        {
            *written = paths::relative(folder, &paths::join(base, written));
        }
    };
    rebase(&paths::absolute(Path::new("."))?, &mut config.output_dir);
    config.root_dir.get_or_insert_with(|| ".".to_owned());
    for value in [
        &mut config.root_dir,
        &mut config.static_dir,
        &mut config.invalid_names_output_path,
    ] {
        rebase(old_folder, value);
    }
    config
        .ftp_site
        .iter_mut()
        .for_each(|site| rebase(old_folder, &mut site.ca_file));
    config
        .templates
        .iter_mut()
        .flat_map(|files| files.by_key())
        .for_each(|(_, value)| rebase(old_folder, value));

    let fail = |cause: serde_yaml::Error| Diagnostic::io("write this as YAML", path, cause);
    let mut yaml = serde_yaml::to_value(&config).map_err(fail)?;
    drop_absent(&mut yaml);
    serde_yaml::to_string(&yaml).map_err(fail)
}

fn drop_absent(value: &mut Value) {
    match value {
        Value::Sequence(items) => items.iter_mut().for_each(drop_absent),
        Value::Mapping(entries) => entries.retain(|key, value| {
            drop_absent(value);
            let is_optional_list = key == "ignore" || key == "alias_map";
            !(value.is_null() || is_optional_list && value.as_sequence().is_some_and(Vec::is_empty))
        }),
        _ => {}
    }
}
