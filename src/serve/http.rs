//! Just enough HTTP for one person's browser: a thread for each request, and files of the site only.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use percent_encoding::percent_decode_str;

use super::status::{Outcome, Status};
use crate::output::manifest;
use crate::support::paths;

/// A page asks here for the generation, and is answered when it changes.
const RELOAD_PATH: &str = "/.el_eiffel.reload";
const RELOAD_SCRIPT: &str = include_str!("reload.js");
const PATIENCE: Duration = Duration::from_secs(20);
const LONGEST_REQUEST: usize = 32 << 10;

struct Response {
    status: &'static str,
    header: String,
    body: Vec<u8>,
}

impl Response {
    fn new(status: &'static str, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status,
            header: format!("Content-Type: {content_type}"),
            body: body.into(),
        }
    }

    fn plain(status: &'static str) -> Self {
        Self::new(status, "text/plain", status)
    }
}

pub fn serve(listener: &TcpListener, status: &Arc<Status>) {
    for stream in listener.incoming().flatten() {
        let status = Arc::clone(status);
        // A browser that goes away, or a lack of threads, ends only this request.
        let _ = std::thread::Builder::new().spawn(move || answer(stream, &status));
    }
}

fn answer(mut stream: TcpStream, status: &Status) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut received = vec![0; LONGEST_REQUEST];
    let mut length = 0;
    let (response, has_body) = loop {
        let more = stream.read(&mut received[length..])?;
        length += more;
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&received[..length]) {
            Ok(httparse::Status::Complete(_)) => {
                break (respond(&request, status), request.method != Some("HEAD"));
            }
            Ok(httparse::Status::Partial) if more > 0 => {}
            _ => break (Response::plain("400 Bad Request"), true),
        }
    };
    let Response {
        status,
        header,
        body,
    } = response;
    let head = format!(
        "HTTP/1.1 {status}\r\n{header}\r\nContent-Length: {}\r\n",
        body.len()
    );
    let head = head + "Cache-Control: no-store\r\nConnection: close\r\n\r\n";
    stream.write_all(&[head.as_bytes(), if has_body { &body } else { &[] }].concat())
}

fn respond(request: &httparse::Request, status: &Status) -> Response {
    // A page on another site can point its own name at 127.0.0.1, but it cannot forge this header.
    let host = request
        .headers
        .iter()
        .find(|header| header.name.eq_ignore_ascii_case("host"));
    let host = host.map(|header| {
        header
            .value
            .split(|&byte| byte == b':')
            .next()
            .unwrap_or_default()
    });
    if host.is_some_and(|host| host != b"127.0.0.1" && !host.eq_ignore_ascii_case(b"localhost")) {
        return Response::plain("403 Forbidden");
    }
    let target = request.path.unwrap_or("/");
    match (
        request.method,
        target.split_once('?').unwrap_or((target, "")),
    ) {
        (Some("GET"), (RELOAD_PATH, seen)) => Response::new(
            "200 OK",
            "text/plain",
            status
                .wait_past(seen.parse().unwrap_or(0), PATIENCE)
                .to_string(),
        ),
        (Some("GET" | "HEAD"), (path, _)) => status.between_builds(|outcome| file(path, &outcome)),
        _ => Response::plain("405 Method Not Allowed"),
    }
}

fn file(encoded: &str, outcome: &Outcome) -> Response {
    let path = percent_decode_str(encoded.strip_prefix('/').unwrap_or(encoded)).decode_utf8_lossy();
    let path = if path.is_empty() || path.ends_with('/') {
        format!("{path}index.html")
    } else {
        path.into_owned()
    };
    let file = outcome.folder.join(&path);
    let is_inside = manifest::is_safe_path(&path) && paths::stays_inside(&outcome.folder, &file);
    let content_type = content_type(&file);
    let (status, page) = match (is_inside && file.is_file()).then(|| std::fs::read(&file)) {
        Some(Ok(bytes)) if !content_type.starts_with("text/html") => {
            return Response::new("200 OK", content_type, bytes);
        }
        Some(Ok(page)) => ("200 OK", page),
        None if is_inside && file.is_dir() => {
            return Response {
                status: "302 Found",
                header: format!("Location: {encoded}/"),
                body: Vec::new(),
            };
        }
        _ => (
            "404 Not Found",
            b"<!DOCTYPE html><title>Not found</title><p>The site has no such page.".to_vec(),
        ),
    };
    let arguments =
        serde_json::json!([RELOAD_PATH, outcome.generation.to_string(), outcome.error]).to_string();
    let script = format!(
        "<script>{{{RELOAD_SCRIPT}follow(...{});}}</script>",
        arguments.replace('<', "\\u003c")
    );
    Response::new(
        status,
        "text/html; charset=utf-8",
        [page, script.into_bytes()].concat(),
    )
}

fn content_type(file: &Path) -> &'static str {
    match file
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
        .as_str()
    {
        "html" | "htm" => "text/html; charset=utf-8",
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
