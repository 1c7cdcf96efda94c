//! The templates: the built-in theme, a user's extension of it, or Eiffel-View's Evolicity files.

use std::path::{Path, PathBuf};

use tera::{ErrorKind, Tera};

use super::evolicity::{self, UsedNames};
use crate::config::{Settings, Templates};
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::{hashing, paths, text};

macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

const BUILTIN: [(&str, &str); 9] = embedded![
    "base.html",
    "site_map.html",
    "project.html",
    "class_base.html",
    "class.html",
    "contract.html",
    "feature.html",
    "guide.html",
    "class_index.html"
];

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Asset {
    Style,
    Script,
    Search,
}

impl Asset {
    pub const ALL: [Self; 3] = [Self::Style, Self::Script, Self::Search];
    const FILES: [(&str, &str); 3] =
        embedded!["theme/style.css", "theme/site.js", "theme/search.js"];

    pub fn path(self) -> &'static str {
        Self::FILES[self as usize].0
    }

    pub fn text(self) -> &'static str {
        Self::FILES[self as usize].1
    }
}

pub struct Theme {
    tera: Tera,
    /// The folder of the user's Tera templates.
    folder: Option<PathBuf>,
    /// With Evolicity templates, the variables that they use.
    pub evolicity: Option<UsedNames>,
    pub hash: u64,
}

impl Theme {
    pub fn load(settings: &Settings) -> Result<Self, Diagnostic> {
        let (templates, folder, evolicity) = match &settings.templates {
            Templates::Builtin(folder) => (builtin(folder.as_deref())?, folder.clone(), None),
            Templates::Evolicity(files) => {
                let (templates, used) = evolicity::translate(files, &settings.root)?;
                (templates, None, Some(used))
            }
        };
        let mut theme = Self {
            tera: Tera::new(),
            folder,
            evolicity,
            hash: hashing::of(&templates),
        };
        theme
            .tera
            .add_raw_templates(templates)
            .map_err(|error| theme.explain(&error))?;
        Ok(theme)
    }

    pub fn is_classic(&self) -> bool {
        self.evolicity.is_some()
    }

    /// Whether a template may fail on a page. The built-in ones cannot, and Evolicity is checked as it loads.
    pub fn is_extended(&self) -> bool {
        self.folder.is_some()
    }

    pub fn render(
        &self,
        template: &str,
        variables: &tera::Context,
        page: &mut Vec<u8>,
    ) -> Result<(), Diagnostic> {
        self.tera
            .render_to(template, variables, page)
            .map_err(|error| self.explain(&error))
    }

    fn explain(&self, error: &tera::Error) -> Diagnostic {
        let (ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report)) = error.kind()
        else {
            return Diagnostic {
                path: self.folder.clone(),
                ..Diagnostic::error(format!("in a template: {error}"))
            };
        };
        let position = Position {
            line: report.span().start_line as u32,
            column: report.span().start_col as u32 + 1,
        };
        let own_file = self
            .folder
            .as_ref()
            .map(|folder| folder.join(report.filename()))
            .filter(|file| file.exists());
        Diagnostic::error(report.message())
            .in_file(own_file.unwrap_or_else(|| report.filename().into()))
            .at(position)
    }
}

/// A file in `folder` takes the place of the built-in template of its name, and can extend that as `builtin/<name>`.
fn builtin(folder: Option<&Path>) -> Result<Vec<(String, String)>, Diagnostic> {
    let mut templates = Vec::new();
    if let Some(folder) = folder {
        for entry in folder
            .read_dir()
            .map_err(|cause| Diagnostic::io("list", folder, cause))?
            .flatten()
        {
            if paths::has_extension(entry.path(), &["html"]) {
                let stem = entry
                    .path()
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned();
                templates.push((
                    format!("{stem}.html"),
                    text::without_trailing_blanks(&text::read(&entry.path())?),
                ));
            }
        }
        templates.sort();
    }
    for (name, source) in BUILTIN {
        let is_replaced = templates.iter().any(|(own, _)| own == name);
        templates.push((
            if is_replaced {
                format!("builtin/{name}")
            } else {
                name.to_owned()
            },
            source.to_owned(),
        ));
    }
    Ok(templates)
}
