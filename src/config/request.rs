//! What the command line asks for, as far as it bears on the settings.

use std::path::PathBuf;

/// Each field that has a config key of the same meaning overrides that key.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// A folder, a config or an ECF.
    pub input: PathBuf,
    /// Whether to ignore a config that lies in the input folder.
    pub no_config: bool,
    pub root: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub site_version: Option<String>,
    /// Whether to ignore the config's templates.
    pub builtin_theme: bool,
    pub with_libraries: bool,
}
