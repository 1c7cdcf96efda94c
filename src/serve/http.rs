//! Just enough HTTP for one person's browser, with a thread for each request.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use httparse::Request;

use super::files::{self, RELOAD_PATH};
use super::response::{self, Response};
use super::status::Status;

/// The longest wait for a browser, and the longest that a browser is kept waiting.
const TIMEOUT: Duration = Duration::from_secs(20);
const MOST_REQUEST_BYTES: usize = 32 * 1024;
const MOST_HEADERS: usize = 100;
/// Each has a thread. A browser opens six.
const MOST_CONNECTIONS: usize = 64;

/// Answers requests for as long as the program runs.
pub fn serve(listener: &TcpListener, status: &Arc<Status>) {
    let mut workers: Vec<JoinHandle<_>> = Vec::new();
    for mut stream in listener.incoming().flatten() {
        workers.retain(|worker| !worker.is_finished());
        if workers.len() >= MOST_CONNECTIONS {
            let _ = stream.write_all(&Response::refusal(response::UNAVAILABLE).head_and_body());
            continue;
        }
        let status = Arc::clone(status);
        // A browser that goes away, or a lack of threads, ends only this request.
        workers.extend(thread::Builder::new().spawn(move || answer(stream, &status)));
    }
}

/// Reads one request from `stream`, and sends its response.
fn answer(mut stream: TcpStream, status: &Status) -> io::Result<()> {
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.set_write_timeout(Some(TIMEOUT))?;
    let mut buffer = vec![0; MOST_REQUEST_BYTES];
    let mut filled = 0;
    loop {
        // This reads nothing once the browser has finished, or the buffer is full.
        let received = stream.read(&mut buffer[filled..])?;
        filled += received;
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut request = Request::new(&mut headers);
        let reply = match request.parse(&buffer[..filled]) {
            Ok(httparse::Status::Partial) if received > 0 => continue,
            Ok(httparse::Status::Partial) | Err(_) => {
                Response::refusal(response::BAD_REQUEST).head_and_body()
            }
            Ok(httparse::Status::Complete(_)) if request.method == Some("HEAD") => {
                respond(&request, status).head()
            }
            Ok(httparse::Status::Complete(_)) => respond(&request, status).head_and_body(),
        };
        return stream.write_all(&reply);
    }
}

fn respond(request: &Request, status: &Status) -> Response {
    if names_another_host(request) {
        return Response::refusal(response::FORBIDDEN);
    }
    let target = request.path.unwrap_or("/");
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    match request.method {
        Some("GET") if path == RELOAD_PATH => {
            let seen_generation = query.parse().unwrap_or(0);
            let generation = status.wait_past(seen_generation, TIMEOUT);
            Response::new(response::OK, "text/plain", generation.to_string())
        }
        Some("GET" | "HEAD") => files::respond(path, status),
        _ => Response::refusal(response::METHOD_NOT_ALLOWED),
    }
}

/// Another site can point its own name at 127.0.0.1 to read the preview, but its pages cannot
/// forge the `Host` header.
fn names_another_host(request: &Request) -> bool {
    let mut headers = request.headers.iter();
    let Some(header) = headers.find(|header| header.name.eq_ignore_ascii_case("host")) else {
        return false;
    };
    let host_and_port = String::from_utf8_lossy(header.value);
    let host = host_and_port.split(':').next().unwrap_or_default();
    host != "127.0.0.1" && !host.eq_ignore_ascii_case("localhost")
}
