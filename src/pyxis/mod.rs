//! Pyxis, which is XML written with tab indentation, read into an element tree.

mod line;

use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::element::Element;
use crate::support::limits;
use crate::support::text::{self, Locator};
use line::Line;

/// Ends the name of an attribute that was written `name /= value`.
pub const NEGATED: char = '/';
const DECLARATION: &str = "pyxis-doc";
const VERBATIM: &str = "\"\"\"";

/// A byte offset, and what is wrong there.
type Fault = (usize, String);

/// Returns the root element, with names as written.
///
/// Each quoted line after the first repeats its element. An attribute or a child belongs to the repeat that was
/// opened last, so what stands above the first quoted line belongs to the first alone.
pub fn parse(text: &str) -> Result<Element, Diagnostic> {
    let (root, slips) = parse_leniently(text)?;
    slips.into_iter().next().map_or(Ok(root), |slip| {
        Err(Diagnostic {
            severity: Severity::Error,
            ..slip
        })
    })
}

/// Like `parse`, but a lone word or string between semicolons is skipped with a warning.
/// Eiffel-View skips them too, so `.pecf` files in daily use have some.
pub fn parse_leniently(text: &str) -> Result<(Element, Vec<Diagnostic>), Diagnostic> {
    let mut locator = Locator::new(text);
    let mut strays = Vec::new();
    let root = read_tree(text, &mut strays)
        .map_err(|(offset, message)| Diagnostic::error(message).at(locator.position(offset)))?;
    let warning = |offset| {
        Diagnostic::warning("this sets nothing: expected `name = value`")
            .at(locator.position(offset))
    };
    Ok((root, strays.into_iter().map(warning).collect()))
}

fn read_tree(text: &str, strays: &mut Vec<usize>) -> Result<Element, Fault> {
    let mut tree = Tree::default();
    let mut lines = text.split('\n').scan(0, |next, line| {
        Some((std::mem::replace(next, *next + line.len() + 1), line))
    });
    while let Some((start, line)) = lines.next() {
        let content = line.trim();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let (depth, offset) = (depth_of(indent, start)?, start + indent.len());
        if content == VERBATIM {
            let unclosed = || (offset, format!("this `{VERBATIM}` is never closed"));
            let (end, _) = lines
                .find(|(_, line)| line.trim() == VERBATIM)
                .ok_or_else(unclosed)?;
            let body = &text[start + line.len()..end];
            tree.add_text(depth, text::dedent(body), end - body.trim_start().len())?;
            continue;
        }
        match Line::parse(content, offset, strays)? {
            Line::Element(name) => tree.open(depth, name, offset)?,
            Line::Text(text, offset) => tree.add_text(depth, text, offset)?,
            Line::Attributes(attributes) => tree
                .owner(depth, offset)?
                .element
                .attributes
                .extend(attributes),
        }
    }
    tree.into_root()
}

/// One space among tabs is a harmless slip. More could stand for a level, and guessing would misread silently.
fn depth_of(indent: &str, offset: usize) -> Result<usize, Fault> {
    let tabs = indent.matches('\t').count();
    if indent.len() - tabs > usize::from(tabs > 0) {
        return Err((
            offset,
            "this line is indented with spaces, but Pyxis needs tabs".into(),
        ));
    }
    Ok(tabs)
}

struct Open {
    element: Element,
    depth: usize,
    has_text: bool,
}

#[derive(Default)]
struct Tree {
    open: Vec<Open>,
    roots: Vec<Element>,
}

impl Tree {
    fn open(&mut self, depth: usize, name: &str, offset: usize) -> Result<(), Fault> {
        self.close_from(depth);
        if self.open.len() >= limits::NESTING {
            return Err((
                offset,
                format!(
                    "elements are nested deeper than the limit of {}",
                    limits::NESTING
                ),
            ));
        }
        let element = Element {
            name: name.to_owned(),
            offset,
            ..Element::default()
        };
        self.open.push(Open {
            element,
            depth,
            has_text: false,
        });
        Ok(())
    }

    fn close_from(&mut self, depth: usize) {
        while let Some(closed) = self.open.pop_if(|open| open.depth >= depth) {
            self.open
                .last_mut()
                .map_or(&mut self.roots, |parent| &mut parent.element.children)
                .push(closed.element);
        }
    }

    /// The element that a line of text or attributes at `depth` belongs to.
    fn owner(&mut self, depth: usize, offset: usize) -> Result<&mut Open, Fault> {
        // Eiffel-View accepts content level with an element that has none yet.
        let awaits_content = |open: &Open| {
            open.depth == depth
                && !open.has_text
                && open.element.attributes.is_empty()
                && open.element.children.is_empty()
        };
        if !self.open.last().is_some_and(awaits_content) {
            self.close_from(depth);
        }
        self.open.last_mut().ok_or_else(|| {
            (
                offset,
                "this line is in no element: indent it below a `name:` line".into(),
            )
        })
    }

    fn add_text(&mut self, depth: usize, text: String, offset: usize) -> Result<(), Fault> {
        let owner = self.owner(depth, offset)?;
        if owner.has_text {
            let (name, depth) = (owner.element.name.clone(), owner.depth);
            self.open(depth, &name, offset)?;
        }
        if let Some(owner) = self.open.last_mut() {
            (owner.element.text, owner.element.offset, owner.has_text) = (text, offset, true);
        }
        Ok(())
    }

    fn into_root(mut self) -> Result<Element, Fault> {
        self.close_from(0);
        let mut roots = self
            .roots
            .into_iter()
            .skip_while(|root| root.name == DECLARATION);
        match (roots.next(), roots.next()) {
            (Some(root), None) => Ok(root),
            (Some(root), Some(second)) => Err((
                second.offset,
                format!(
                    "`{}` is a second root: indent it below `{}`",
                    second.name, root.name
                ),
            )),
            (None, _) => Err((0, "there is no root element".into())),
        }
    }
}

#[cfg(test)]
mod tests;
