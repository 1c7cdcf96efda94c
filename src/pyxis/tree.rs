//! Builds the element tree from lines, by how deep each is indented.

use crate::support::element::{Attribute, Element};
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

/// The element that may stand before the root, to give the version and the encoding.
const DECLARATION: &str = "pyxis-doc";

#[derive(Default)]
pub struct TreeBuilder {
    /// The elements that later lines may still add to, outermost first.
    open: Vec<OpenElement>,
    /// The finished elements that have no parent.
    roots: Vec<Element>,
}

struct OpenElement {
    element: Element,
    /// The number of tabs before its name.
    depth: usize,
    /// Whether it has had a quoted line, even an empty one.
    has_text: bool,
}

impl OpenElement {
    fn is_empty(&self) -> bool {
        !self.has_text && self.element.attributes.is_empty() && self.element.children.is_empty()
    }
}

impl TreeBuilder {
    /// Starts an element, inside the nearest one that is indented less.
    pub fn open(&mut self, depth: usize, name: &str, offset: usize) -> Result<(), SyntaxError> {
        self.close_from(depth);
        if self.open.len() >= limits::NESTING {
            let message = format!(
                "elements are nested deeper than the limit of {}",
                limits::NESTING
            );
            return Err(SyntaxError::new(offset, message));
        }
        let element = Element {
            name: name.to_owned(),
            offset,
            ..Element::default()
        };
        self.open.push(OpenElement {
            element,
            depth,
            has_text: false,
        });
        Ok(())
    }

    pub fn add_attributes(
        &mut self,
        depth: usize,
        attributes: Vec<Attribute>,
        offset: usize,
    ) -> Result<(), SyntaxError> {
        let owner = self.owner(depth, offset)?;
        owner.element.attributes.extend(attributes);
        Ok(())
    }

    /// Gives an element its text. If it has one already, the element is repeated for the new one.
    pub fn add_text(
        &mut self,
        depth: usize,
        text: String,
        offset: usize,
    ) -> Result<(), SyntaxError> {
        let owner = self.owner(depth, offset)?;
        if owner.has_text {
            let name = owner.element.name.clone();
            let owner_depth = owner.depth;
            self.open(owner_depth, &name, offset)?;
        }
        if let Some(owner) = self.open.last_mut() {
            owner.element.text = text;
            owner.element.offset = offset;
            owner.has_text = true;
        }
        Ok(())
    }

    /// Closes every element, and returns the one root.
    pub fn into_root(mut self) -> Result<Element, SyntaxError> {
        self.close_from(0);
        let mut roots = self
            .roots
            .into_iter()
            .skip_while(|root| root.name == DECLARATION);
        let Some(root) = roots.next() else {
            return Err(SyntaxError::new(0, "there is no root element"));
        };
        if let Some(second) = roots.next() {
            let message = format!(
                "`{}` is a second root: indent it below `{}`",
                second.name, root.name
            );
            return Err(SyntaxError::new(second.offset, message));
        }
        Ok(root)
    }

    /// Closes the elements that are indented by `depth` tabs or more.
    fn close_from(&mut self, depth: usize) {
        while let Some(closed) = self.open.pop_if(|open| open.depth >= depth) {
            match self.open.last_mut() {
                Some(parent) => parent.element.children.push(closed.element),
                None => self.roots.push(closed.element),
            }
        }
    }

    /// The element that a line of text or attributes at `depth` belongs to.
    fn owner(&mut self, depth: usize, offset: usize) -> Result<&mut OpenElement, SyntaxError> {
        // Eiffel-View lets the first line of an element's content stand level with its name.
        let is_first_content = self
            .open
            .last()
            .is_some_and(|last| last.depth == depth && last.is_empty());
        if !is_first_content {
            self.close_from(depth);
        }
        let message = "this line is in no element: indent it below a `name:` line";
        self.open
            .last_mut()
            .ok_or_else(|| SyntaxError::new(offset, message))
    }
}
