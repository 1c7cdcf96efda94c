//! A reference to a variable in a template: `$a.b` or `${a.b}`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableReference<'a> {
    /// The names and the dots between them, as in `a.b`.
    pub path: &'a str,
    /// The whole reference, with its `$` and any braces.
    pub written: &'a str,
}

impl<'a> VariableReference<'a> {
    /// The reference that `text` starts with, if it does.
    pub fn leading(text: &'a str) -> Option<Self> {
        let (path, length) = if let Some(inside) = text.strip_prefix("${") {
            let path = leading_path(inside)?;
            if !inside[path.len()..].starts_with('}') {
                return None;
            }
            (path, "${}".len() + path.len())
        } else {
            let path = leading_path(text.strip_prefix('$')?)?;
            (path, "$".len() + path.len())
        };
        let written = &text[..length];
        Some(Self { path, written })
    }

    pub fn is_braced(self) -> bool {
        self.written.ends_with('}')
    }
}

/// The dotted path that `text` starts with. A full stop or an ellipsis after it is no part of it.
fn leading_path(text: &str) -> Option<&str> {
    if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let ends_path = |c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.';
    let names_and_dots = text.split(ends_path).next()?;
    let before_ellipsis = names_and_dots.split("..").next()?;
    Some(before_ellipsis.trim_end_matches('.'))
}
