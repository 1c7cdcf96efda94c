//! Follows a relative link on disk, as GitHub or Jekyll would, and never out of the root.

use std::fs;
use std::path::Path;

use super::discover::EXTENSIONS;
use crate::support::{diagnostic, paths};

pub struct Files<'a> {
    pub root: &'a Path,
    /// The output folder. What it holds depends on earlier runs, so no link may find it.
    pub skip: Option<&'a Path>,
}

impl Files<'_> {
    /// The file or folder that `link` means on the page at `from`. `is_guide` tells which paths are published.
    pub fn follow(
        &self,
        from: &str,
        link: &str,
        is_guide: impl Fn(&str) -> bool,
    ) -> Option<String> {
        candidates(from, link).into_iter().find_map(|path| {
            let stem = path
                .strip_suffix(".html")
                .or_else(|| path.strip_suffix(".htm"))
                .unwrap_or(&path);
            let sources = |stem: &str| EXTENSIONS.map(|extension| format!("{stem}.{extension}"));
            if is_guide(&path) {
                return Some(path);
            }
            let folder = stem
                .strip_suffix("index")
                .filter(|folder| folder.is_empty() || folder.ends_with('/'))
                .unwrap_or(stem);
            let own_pages =
                ["index", "README", "Readme", "readme"].map(|name| paths::follow(folder, name));
            let guide = own_pages
                .iter()
                .flatten()
                .flat_map(|stem| sources(stem))
                .find(|page| is_guide(page));
            guide
                .or_else(|| self.existing(&path))
                .or_else(|| {
                    sources(stem)
                        .iter()
                        .find_map(|source| self.existing(source))
                })
                .or_else(|| self.generated(&path))
        })
    }

    /// For the path of a class's or a project's page, its source. A contract page has none, and stands for itself.
    fn generated(&self, path: &str) -> Option<String> {
        let stem = path.strip_suffix(".html")?;
        match stem.strip_suffix(".api") {
            Some(class) => self
                .existing(&format!("{class}.e"))
                .map(|_| path.to_owned()),
            None => ["e", "ecf", "pecf"]
                .iter()
                .find_map(|extension| self.existing(&format!("{stem}.{extension}"))),
        }
    }

    /// The tail of a message that offers a name from the folder that `link` points into.
    pub fn did_you_mean(&self, from: &str, link: &str) -> String {
        let folder = candidates(from, link)
            .first()
            .and_then(|path| self.existing(paths::folder(path)));
        let entries = folder
            .and_then(|folder| fs::read_dir(self.root.join(folder)).ok())
            .into_iter()
            .flatten()
            .flatten();
        let entries = entries.filter(|entry| Some(entry.path().as_path()) != self.skip);
        let names: Vec<_> = entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        let wrong = paths::file_name(link.trim_end_matches('/'));
        let other_case = names
            .iter()
            .filter(|name| name.eq_ignore_ascii_case(wrong))
            .min();
        match other_case {
            Some(name) => diagnostic::did_you_mean(name, [name.as_str()]),
            None => diagnostic::did_you_mean(wrong, names.iter().map(String::as_str)),
        }
    }

    /// `path` with its symlinks followed. Git's own folder can hold credentials, so it counts as outside.
    fn existing(&self, path: &str) -> Option<String> {
        let real = self.root.join(path).canonicalize().ok()?;
        let is_output = self
            .skip
            .is_some_and(|skip| real.starts_with(skip) && !self.root.starts_with(skip));
        paths::below(self.root, &real)
            .filter(|path| !is_output && !path.split('/').any(|step| step == ".git"))
    }
}

/// The paths from the root that `link` may mean, likeliest first.
fn candidates(from: &str, link: &str) -> Vec<String> {
    let Some(absolute) = link.strip_prefix('/') else {
        // Jekyll may serve `a/b.md` as `a/b/`, which takes one more `..` to leave.
        let as_folder = link
            .starts_with("../")
            .then(|| paths::without_extension(from));
        return [paths::folder(from)]
            .into_iter()
            .chain(as_folder)
            .filter_map(|base| paths::follow(base, link))
            .collect();
    };
    // GitHub starts at the root. A Jekyll site starts at a folder above the page, and its base URL may add a step.
    let bases = || std::iter::once("").chain(from.match_indices('/').map(|(end, _)| &from[..end]));
    let without_base_url = absolute
        .split_once('/')
        .map(|(_, rest)| rest)
        .filter(|rest| rest.contains('/'));
    let links = std::iter::once(absolute).chain(without_base_url);
    links
        .flat_map(|link| bases().filter_map(move |base| paths::follow(base, link)))
        .collect()
}
