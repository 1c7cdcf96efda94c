//! Files that go into the site as they are: `static_dir`, the logo and extra CSS, and the images
//! of guides.

use std::collections::BTreeSet;
use std::fs::File;
use std::hash::{Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Tag};
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};
use xxhash_rust::xxh3::Xxh3Default;

use crate::config::Settings;
use crate::guides::Guide;
use crate::markup::Target;
use crate::output::manifest;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

pub const IMAGE_EXTENSIONS: [&str; 9] = [
    "png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "bmp", "ico",
];

/// Why a file goes into the site.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Role {
    Static,
    Logo,
    ExtraCss,
    Image,
}

/// A file to copy into the site.
pub struct Attachment {
    pub role: Role,
    /// The path that it wants in the site.
    pub name: String,
    pub source: PathBuf,
    pub content_hash: u64,
}

/// Leaves out `source`, so that the hash does not depend on where the repository lies.
impl Hash for Attachment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.role.hash(state);
        self.name.hash(state);
        self.content_hash.hash(state);
    }
}

/// An [`Attachment`] whose file has not been read yet.
struct Candidate {
    role: Role,
    name: String,
    source: PathBuf,
}

/// Finds and hashes every attachment. An image that cannot be read is a warning; any other file
/// was asked for by the config, and is an error.
pub fn collect<'a>(
    settings: &Settings,
    guides: impl Iterator<Item = &'a Guide>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Attachment>, Diagnostic> {
    let mut candidates = Vec::new();
    if let Some(folder) = &settings.static_dir {
        candidates.extend(static_files(folder, settings, warnings)?);
    }
    if let Some(logo) = &settings.logo {
        candidates.push(theme_file(Role::Logo, "logo", logo));
    }
    if let Some(css) = &settings.extra_css {
        candidates.push(theme_file(Role::ExtraCss, "extra", css));
    }
    candidates.extend(images_of(guides, &settings.root));

    let hashes: Vec<io::Result<u64>> = candidates
        .par_iter()
        .map(|candidate| hash_file(&candidate.source))
        .collect();
    let mut attachments = Vec::new();
    for (Candidate { role, name, source }, hash) in candidates.into_iter().zip(hashes) {
        match hash.map_err(|cause| Diagnostic::io("read", &source, cause)) {
            Ok(content_hash) => attachments.push(Attachment {
                role,
                name,
                source,
                content_hash,
            }),
            Err(error) if role == Role::Image => warnings.push(error.into_warning()),
            Err(error) => return Err(error),
        }
    }
    Ok(attachments)
}

/// `source` as `theme/<stem>.<its extension>`.
fn theme_file(role: Role, stem: &str, source: &Path) -> Candidate {
    let extension = source.extension().unwrap_or_default().to_string_lossy();
    Candidate {
        role,
        name: format!("theme/{stem}.{extension}"),
        source: source.to_owned(),
    }
}

/// Each image that the guides show or link to, once, in the order of their paths.
fn images_of<'a>(guides: impl Iterator<Item = &'a Guide>, root: &Path) -> Vec<Candidate> {
    let mut image_paths = BTreeSet::new();
    for guide in guides {
        for (event, _) in &guide.events {
            if let Some(path) = image_in(event) {
                image_paths.insert(path);
            }
        }
    }
    let candidate = |path: &str| Candidate {
        role: Role::Image,
        name: path.to_owned(),
        source: root.join(path),
    };
    image_paths.into_iter().map(candidate).collect()
}

/// The path from the root of the image file that `event` shows or links to.
fn image_in<'a>(event: &'a Event) -> Option<&'a str> {
    let Event::Start(Tag::Image { dest_url, .. } | Tag::Link { dest_url, .. }) = event else {
        return None;
    };
    match Target::parse(dest_url) {
        Target::File { path, .. } if paths::has_extension(path, &IMAGE_EXTENSIONS) => Some(path),
        _ => None,
    }
}

/// The files below `static_dir`, which keep their paths from there.
fn static_files(
    static_dir: &Path,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Candidate>, Diagnostic> {
    let folder = paths::resolve_existing_part(static_dir);
    if !folder.is_dir() {
        let action = "use this as `static_dir`";
        return Err(Diagnostic::io(action, &folder, "not a folder"));
    }
    let mut skipped_links = Vec::new();
    let walk = WalkDir::new(&folder).follow_links(true).sort_by_file_name();
    let entries = walk.into_iter().filter_entry(|entry| {
        if leads_outside(entry, &folder, &settings.root) {
            let warning = Diagnostic::warning("skipped: this symlink leads outside the root");
            skipped_links.push(warning.in_file(entry.path()));
            return false;
        }
        !is_never_published(entry, settings)
    });

    let mut files = Vec::new();
    for entry in entries {
        let entry = match entry {
            Ok(entry) => entry,
            Err(cause) if cause.path().is_some_and(paths::is_editor_lock) => continue,
            Err(cause) => {
                return Err(Diagnostic::io(
                    "list",
                    cause.path().unwrap_or(&folder),
                    &cause,
                ));
            }
        };
        if !entry.file_type().is_file() {
            continue;
        }
        let Some(name) = paths::below(&folder, entry.path()) else {
            continue;
        };
        if !manifest::is_safe_path(&name) {
            let cause = "its name holds a control character or a backslash";
            return Err(Diagnostic::io("publish", entry.path(), cause));
        }
        files.push(Candidate {
            role: Role::Static,
            name,
            source: entry.into_path(),
        });
    }
    warnings.append(&mut skipped_links);
    Ok(files)
}

/// Whether `entry` is a symlink to something that is neither in `static_dir` nor in the root.
fn leads_outside(entry: &DirEntry, static_dir: &Path, root: &Path) -> bool {
    entry.path_is_symlink()
        && !paths::stays_inside(root, entry.path())
        && !paths::stays_inside(static_dir, entry.path())
}

/// Whether `entry` is Git's folder, one of this tool's state files, or the output folder.
fn is_never_published(entry: &DirEntry, settings: &Settings) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_output = settings.output().ok() == Some(entry.path());
    name == ".git" || name.starts_with(manifest::STATE_PREFIX) || is_output
}

fn hash_file(path: &Path) -> io::Result<u64> {
    // Asked before opening, because opening a named pipe blocks.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    let mut hasher = Xxh3Default::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(hasher.finish())
}
