//! An HTTP response, and its bytes.

pub const OK: &str = "200 OK";
pub const FOUND: &str = "302 Found";
pub const BAD_REQUEST: &str = "400 Bad Request";
pub const FORBIDDEN: &str = "403 Forbidden";
pub const NOT_FOUND: &str = "404 Not Found";
pub const METHOD_NOT_ALLOWED: &str = "405 Method Not Allowed";
pub const UNAVAILABLE: &str = "503 Service Unavailable";

pub struct Response {
    status: &'static str,
    /// The one header that differs between responses, apart from the length.
    header: String,
    body: Vec<u8>,
}

impl Response {
    pub fn new(status: &'static str, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status,
            header: format!("Content-Type: {content_type}"),
            body: body.into(),
        }
    }

    /// A response whose body only repeats its status.
    pub fn refusal(status: &'static str) -> Self {
        Self::new(status, "text/plain", status)
    }

    pub fn redirect(location: &str) -> Self {
        Self {
            status: FOUND,
            header: format!("Location: {location}"),
            body: Vec::new(),
        }
    }

    /// The status line and the headers, with the blank line that ends them.
    pub fn head(&self) -> Vec<u8> {
        let Self {
            status,
            header,
            body,
        } = self;
        let length = body.len();
        let head = format!(
            "HTTP/1.1 {status}\r\n\
             {header}\r\n\
             Content-Length: {length}\r\n\
             Cache-Control: no-store\r\n\
             Connection: close\r\n\r\n"
        );
        head.into_bytes()
    }

    pub fn head_and_body(&self) -> Vec<u8> {
        let mut bytes = self.head();
        bytes.extend_from_slice(&self.body);
        bytes
    }
}
