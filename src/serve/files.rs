//! Answers a request for a file of the site. Each page gains a script that reloads it.

use std::fs;
use std::path::Path;

use percent_encoding::percent_decode_str;

use super::response::{self, Response};
use super::status::{Outcome, Status};
use crate::output::manifest;
use crate::support::paths;

/// A page asks here for the generation of the site, and is answered when that changes.
pub const RELOAD_PATH: &str = "/.el_eiffel.reload";
const RELOAD_SCRIPT: &str = include_str!("reload.js");
const HTML: &str = "text/html; charset=utf-8";
const NOT_FOUND_PAGE: &str = "<!DOCTYPE html><title>Not found</title><p>The site has no such page.";

/// The response for `url_path`, which is still percent-encoded. Nothing outside the site's folder
/// is served, and none of the tool's state files.
pub fn respond(url_path: &str, status: &Status) -> Response {
    let path = path_in_site(url_path);
    status.with_file(&path, |outcome, preview| match preview {
        Some(bytes) => file_response(Path::new(&path), bytes.to_vec(), outcome),
        None => from_disk(url_path, &path, outcome),
    })
}

fn from_disk(url_path: &str, path: &str, outcome: &Outcome) -> Response {
    let not_found = || live_page(response::NOT_FOUND, NOT_FOUND_PAGE.into(), outcome);
    let file = outcome.folder.join(path);
    if !manifest::is_safe_path(path) || !paths::stays_inside(&outcome.folder, &file) {
        return not_found();
    }
    // Windows finds a state file under other spellings too, such as its short name.
    let real = paths::as_on_disk(&outcome.folder, &paths::resolve_existing_part(&file));
    if !paths::below(&outcome.folder, &real).is_some_and(|it| manifest::is_safe_path(&it)) {
        return not_found();
    }
    if file.is_dir() {
        return Response::redirect(&format!("{url_path}/"));
    }
    // Asked before reading, because opening a named pipe blocks.
    if !file.is_file() {
        return not_found();
    }
    let Ok(bytes) = fs::read(&file) else {
        return not_found();
    };
    file_response(&file, bytes, outcome)
}

fn file_response(file: &Path, bytes: Vec<u8>, outcome: &Outcome) -> Response {
    match content_type(file) {
        HTML => live_page(response::OK, bytes, outcome),
        other_type => Response::new(response::OK, other_type, bytes),
    }
}

/// Decodes `url_path`, drops its leading slash, and completes a folder with `index.html`.
fn path_in_site(url_path: &str) -> String {
    let relative = url_path.strip_prefix('/').unwrap_or(url_path);
    let mut path = percent_decode_str(relative)
        .decode_utf8_lossy()
        .into_owned();
    if path.is_empty() || path.ends_with('/') {
        path.push_str("index.html");
    }
    path
}

/// `html` with a script that shows the last build's error, and reloads after the next build.
fn live_page(status: &'static str, mut html: Vec<u8>, outcome: &Outcome) -> Response {
    let arguments = serde_json::json!([RELOAD_PATH, outcome.generation.to_string(), outcome.error]);
    // The error may quote `</script>`, which must not end the element.
    let arguments = arguments.to_string().replace('<', "\\u003c");
    // The braces keep `follow` out of the page's global names.
    let script = format!("<script>{{{RELOAD_SCRIPT}follow(...{arguments});}}</script>");
    html.extend_from_slice(script.as_bytes());
    Response::new(status, HTML, html)
}

fn content_type(file: &Path) -> &'static str {
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    match extension.to_lowercase().as_str() {
        "html" | "htm" => HTML,
        "css" => "text/css; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "md" | "txt" => "text/plain; charset=utf-8",
        "json" => "application/json",
        "xml" => "application/xml",
        "pdf" => "application/pdf",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "bmp" => "image/bmp",
        "ico" => "image/x-icon",
        _ => "application/octet-stream",
    }
}
