//! Escaping, and the values that templates receive.

use tera::Value;

use crate::support::text::{has_byte, is_one_of};

/// A generous guess at the HTML of one link, so that a buffer seldom has to grow.
pub const BYTES_PER_LINK: usize = 128;

/// Markup that a template prints as it is. Every other string is escaped there.
#[derive(Hash)]
pub struct Html(pub String);

impl Html {
    /// What `push` appends.
    pub fn from_fn(push: impl FnOnce(&mut String)) -> Self {
        let mut html = String::new();
        push(&mut html);
        Self(html)
    }
}

impl From<Html> for Value {
    fn from(html: Html) -> Self {
        Value::safe_string(&html.0)
    }
}

/// A map for a template, from `name: value` pairs.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        tera::Value::from(tera::Map::from_iter([$((stringify!($name).into(), tera::Value::from($value))),*]))
    };
}
pub(super) use record;

/// The variables of one page, from `name: value` pairs.
macro_rules! variables {
    ($($name:ident: $value:expr),* $(,)?) => {{
        let mut context = tera::Context::new();
        $(context.insert_value(stringify!($name), tera::Value::from($value));)*
        context
    }};
}
pub(super) use variables;

/// A list for a template.
pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    items
        .into_iter()
        .map(Into::into)
        .collect::<Vec<Value>>()
        .into()
}

/// Appends `text` so that it is safe between tags and in a quoted attribute.
pub fn push_escaped(html: &mut String, text: &str) {
    if has_byte(text, |byte| is_one_of(byte, b"<>&\"")) {
        push_with_entities(html, text);
    } else {
        html.push_str(text);
    }
}

#[cold]
fn push_with_entities(html: &mut String, text: &str) {
    let mut copied = 0;
    for (offset, byte) in text.bytes().enumerate() {
        let entity = match byte {
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'&' => "&amp;",
            b'"' => "&quot;",
            _ => continue,
        };
        html.push_str(&text[copied..offset]);
        html.push_str(entity);
        copied = offset + 1;
    }
    html.push_str(&text[copied..]);
}

pub fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    push_escaped(&mut html, text);
    html
}

/// ` title="…"`, or nothing for an empty title.
pub fn title_attribute(title: &str) -> String {
    if title.is_empty() {
        String::new()
    } else {
        format!(" title=\"{}\"", escaped(title))
    }
}

/// Appends a number without going through `fmt`, which shows in profiles at a call for each source
/// line.
pub fn push_number(html: &mut String, number: usize) {
    html.push_str(itoa::Buffer::new().format(number));
}

/// `12345` as `12,345`.
pub fn with_commas(number: usize) -> String {
    if number < 1000 {
        return number.to_string();
    }
    format!("{},{:03}", with_commas(number / 1000), number % 1000)
}
