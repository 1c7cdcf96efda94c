//! Follows a relative link on disk, as GitHub or Jekyll would, and never out of the root.
//!
//! The paths here are from the root, with `/` between steps.

use std::fs;
use std::path::Path;

use super::discover::GUIDE_EXTENSIONS;
use crate::config::Repository;
use crate::support::{diagnostic, paths};

/// The names, without extension, of the page that a link to a folder means, best first.
const FOLDER_PAGE_STEMS: [&str; 4] = ["index", "README", "Readme", "readme"];
/// The extensions of the class and project files from which the site makes pages.
const EIFFEL_EXTENSIONS: [&str; 3] = ["e", "ecf", "pecf"];

/// The pages that GitHub and GitLab have for every repository.
const HOST_PAGES: [&str; 27] = [
    "-",
    "actions",
    "archive",
    "blob",
    "branches",
    "commit",
    "commits",
    "compare",
    "contributors",
    "discussions",
    "fork",
    "forks",
    "graphs",
    "issues",
    "labels",
    "milestones",
    "network",
    "projects",
    "pull",
    "pulls",
    "raw",
    "releases",
    "security",
    "stargazers",
    "tags",
    "tree",
    "wiki",
];

pub struct GuideFiles<'a> {
    pub root: &'a Path,
    /// The output folder. What it holds depends on earlier runs, so no link may find it.
    pub output: Option<&'a Path>,
    pub repository: &'a Repository,
}

impl GuideFiles<'_> {
    /// The file or folder that `link` means on the page at `from`. `is_published` tells which
    /// paths are guides of the site.
    pub fn follow(
        &self,
        from: &str,
        link: &str,
        is_published: impl Fn(&str) -> bool,
    ) -> Option<String> {
        candidates(from, link)
            .iter()
            .find_map(|path| self.meaning_of(path, &is_published))
    }

    /// The file or folder that `path` stands for. Authors also write the path that a page has on
    /// the web, such as `a.html` or `a` for `a.md`.
    fn meaning_of(&self, path: &str, is_published: impl Fn(&str) -> bool) -> Option<String> {
        if is_published(path) {
            return Some(path.to_owned());
        }
        let stem = without_html_extension(path);
        published_folder_page(stem, is_published)
            .or_else(|| self.existing(path))
            .or_else(|| self.existing_with_extension(stem, &GUIDE_EXTENSIONS))
            .or_else(|| self.source_of_generated_page(path))
    }

    /// For the path of a class's or a project's page, its source. A contract page has no source of
    /// its own, so its path is returned as it is.
    fn source_of_generated_page(&self, path: &str) -> Option<String> {
        if let Some(class) = path.strip_suffix(".api.html") {
            let has_class = self.existing(&format!("{class}.e")).is_some();
            return has_class.then(|| path.to_owned());
        }
        self.existing_with_extension(path.strip_suffix(".html")?, &EIFFEL_EXTENSIONS)
    }

    /// Whether `link` on the page at `from` climbs out of the root to something that the
    /// repository's host has: one of its own pages, or a file of the checkout around the root.
    pub fn leads_to_host(&self, from: &str, link: &str) -> bool {
        if paths::follow(paths::folder(from), link).is_some() {
            return false;
        }
        let mut steps = link.split('/').filter(|step| !matches!(*step, "." | ".."));
        let is_host_page = steps
            .next()
            .is_some_and(|first| HOST_PAGES.contains(&first));
        let on_disk = paths::join(&self.root.join(paths::folder(from)), link);
        is_host_page || self.repository.has_around_root(self.root, &on_disk)
    }

    /// The tail of a message that offers a name from the folder that `link` points into.
    pub fn did_you_mean(&self, from: &str, link: &str) -> String {
        let names = match candidates(from, link).first() {
            Some(path) => self.names_in(paths::folder(path)),
            None => Vec::new(),
        };
        let wrong = paths::file_name(link.trim_end_matches('/'));
        // A name that differs only in letter case is the best offer, however many letters differ.
        let in_other_case = names
            .iter()
            .filter(|name| name.eq_ignore_ascii_case(wrong))
            .min();
        match in_other_case {
            Some(name) => diagnostic::did_you_mean(name, [name.as_str()]),
            None => diagnostic::did_you_mean(wrong, names.iter().map(String::as_str)),
        }
    }

    /// The names of the entries of `folder`, or none if it cannot be read.
    fn names_in(&self, folder: &str) -> Vec<String> {
        let Some(folder) = self.existing(folder) else {
            return Vec::new();
        };
        let Ok(entries) = fs::read_dir(self.root.join(folder)) else {
            return Vec::new();
        };
        entries
            .flatten()
            .filter(|entry| self.output != Some(&entry.path()))
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }

    fn existing_with_extension(&self, stem: &str, extensions: &[&str]) -> Option<String> {
        extensions
            .iter()
            .find_map(|extension| self.existing(&format!("{stem}.{extension}")))
    }

    /// `path` with its symlinks followed, if it exists and a link may lead to it.
    pub fn existing(&self, path: &str) -> Option<String> {
        let written = self.root.join(path);
        let real = paths::real(&written).ok()?;
        // Windows finds a name in another letter case, but a web server would not.
        if paths::as_on_disk(self.root, &written) != written {
            return None;
        }
        let from_root = paths::below(self.root, &real)?;
        // Git's own folder can hold credentials.
        let is_in_git_folder = from_root.split('/').any(|step| step == ".git");
        if is_in_git_folder || self.is_in_output(&real) {
            return None;
        }
        Some(from_root)
    }

    /// An output folder that holds the root itself hides nothing, or no link could be followed.
    fn is_in_output(&self, real: &Path) -> bool {
        self.output
            .is_some_and(|output| real.starts_with(output) && !self.root.starts_with(output))
    }
}

fn without_html_extension(path: &str) -> &str {
    path.strip_suffix(".html")
        .or(path.strip_suffix(".htm"))
        .unwrap_or(path)
}

/// The folder's own page, if `stem` is `folder` or `folder/index` and that page is published.
fn published_folder_page(stem: &str, is_published: impl Fn(&str) -> bool) -> Option<String> {
    let folder = match stem.strip_suffix("index") {
        Some(folder) if folder.is_empty() || folder.ends_with('/') => folder,
        _ => stem,
    };
    for page_stem in FOLDER_PAGE_STEMS {
        for extension in GUIDE_EXTENSIONS {
            let page = paths::follow(folder, &format!("{page_stem}.{extension}"))?;
            if is_published(&page) {
                return Some(page);
            }
        }
    }
    None
}

/// The paths that `link` may mean on the page at `from`, likeliest first.
fn candidates(from: &str, link: &str) -> Vec<String> {
    match link.strip_prefix('/') {
        Some(after_slash) => absolute_candidates(from, after_slash),
        None => relative_candidates(from, link),
    }
}

fn relative_candidates(from: &str, link: &str) -> Vec<String> {
    let mut candidates = Vec::new();
    candidates.extend(paths::follow(paths::folder(from), link));
    // Jekyll may serve `a/b.md` as `a/b/`, which takes one more `..` to leave.
    if link.starts_with("../") {
        candidates.extend(paths::follow(paths::without_extension(from), link));
    }
    candidates
}

/// `link` is what follows the leading `/`. GitHub starts such a link at the root, but a Jekyll site
/// may start at any folder above the page.
fn absolute_candidates(from: &str, link: &str) -> Vec<String> {
    let mut start_folders = vec![""];
    for (slash, _) in from.match_indices('/') {
        start_folders.push(&from[..slash]);
    }
    let mut readings = vec![link];
    // The first step may be Jekyll's base URL, which is no folder.
    if let Some((_, without_base_url)) = link.split_once('/')
        && without_base_url.contains('/')
    {
        readings.push(without_base_url);
    }
    let mut candidates = Vec::new();
    for reading in readings {
        for folder in &start_folders {
            candidates.extend(paths::follow(folder, reading));
        }
    }
    candidates
}
