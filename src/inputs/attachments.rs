//! Files that go into the site as they are: `static_dir`, the logo and extra CSS, and the images of guides.

use std::collections::BTreeSet;
use std::fs::File;
use std::hash::{Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Tag};
use rayon::prelude::*;
use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3Default;

use crate::config::Settings;
use crate::guides::Guide;
use crate::markup::Target;
use crate::output::manifest;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

const IMAGES: [&str; 9] = [
    "png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "bmp", "ico",
];

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Role {
    Static,
    Logo,
    ExtraCss,
    Image,
}

pub struct Attachment {
    pub role: Role,
    /// The path that it wants in the site.
    pub name: String,
    pub source: PathBuf,
    pub content_hash: u64,
}

impl Hash for Attachment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.role, &self.name, self.content_hash).hash(state);
    }
}

pub fn collect<'a>(
    settings: &Settings,
    guides: impl Iterator<Item = &'a Guide>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Attachment>, Diagnostic> {
    let mut wanted = settings
        .static_dir
        .as_ref()
        .map_or(Ok(Vec::new()), |it| static_files(it, settings, warnings))?;
    for (role, stem, source) in [
        (Role::Logo, "logo", &settings.logo),
        (Role::ExtraCss, "extra", &settings.extra_css),
    ] {
        let extension = |path: &Path| {
            path.extension()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        wanted.extend(source.iter().map(|source| {
            (
                role,
                format!("theme/{stem}.{}", extension(source)),
                source.clone(),
            )
        }));
    }
    let images: BTreeSet<_> = guides
        .flat_map(|guide| &guide.events)
        .filter_map(|(event, _)| image_in(event))
        .collect();
    wanted.extend(
        images
            .into_iter()
            .map(|name| (Role::Image, name.to_owned(), settings.root.join(name))),
    );

    let hashes: Vec<_> = wanted
        .par_iter()
        .map(|(_, _, source)| hash_file(source))
        .collect();
    let mut attachments = Vec::new();
    for ((role, name, source), hash) in wanted.into_iter().zip(hashes) {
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

fn image_in<'a>(event: &'a Event) -> Option<&'a str> {
    let (Event::Start(Tag::Image { dest_url, .. }) | Event::Start(Tag::Link { dest_url, .. })) =
        event
    else {
        return None;
    };
    match Target::parse(dest_url) {
        Target::File { path, .. } if paths::has_extension(path, &IMAGES) => Some(path),
        _ => None,
    }
}

fn static_files(
    folder: &Path,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(Role, String, PathBuf)>, Diagnostic> {
    let folder = &paths::resolve_existing_part(folder);
    if !folder.is_dir() {
        return Err(Diagnostic::io(
            "use this as `static_dir`",
            folder,
            "not a folder",
        ));
    }
    let mut escapes = Vec::new();
    let walker = WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy());
            let leaves = entry.path_is_symlink()
                && !paths::stays_inside(&settings.root, path)
                && !paths::stays_inside(folder, path);
            escapes.extend(leaves.then(|| {
                Diagnostic::warning("skipped: this symlink leads outside the root").in_file(path)
            }));
            !leaves
                && name != ".git"
                && !name.starts_with(manifest::STATE_PREFIX)
                && settings.output().ok() != Some(path)
        });
    let mut files = Vec::new();
    for entry in walker {
        let entry = entry
            .map_err(|cause| Diagnostic::io("list", cause.path().unwrap_or(folder), &cause))?;
        let Some(name) = paths::below(folder, entry.path()).filter(|_| entry.file_type().is_file())
        else {
            continue;
        };
        if !manifest::is_safe_path(&name) {
            return Err(Diagnostic::io(
                "publish",
                entry.path(),
                "its name holds a control character or a backslash",
            ));
        }
        files.push((Role::Static, name, entry.into_path()));
    }
    warnings.append(&mut escapes);
    Ok(files)
}

fn hash_file(path: &Path) -> io::Result<u64> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    let mut hasher = Xxh3Default::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(hasher.finish())
}
