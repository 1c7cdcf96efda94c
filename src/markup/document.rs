//! A guide as its reader leaves it: balanced events whose links are still as the author wrote them.

use super::Events;
use crate::support::limits;

/// A byte offset, and what is wrong there.
pub type Fault = (usize, String);

#[derive(Debug, Default, PartialEq)]
pub struct Document {
    pub properties: Properties,
    /// A link to a wiki page, image or file has `LinkType::WikiLink`, and its name as the destination.
    pub events: Events,
    /// What was skipped in order to go on.
    pub warnings: Vec<Fault>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Properties {
    pub title: Option<String>,
    /// A shorter title, for navigation.
    pub link_title: Option<String>,
    pub weight: Option<f64>,
    pub uuid: Option<String>,
}

impl Document {
    /// Runs `read` on `text` without its trailing blanks, and points the offsets back into `text`.
    pub(super) fn ignoring_trailing_blanks(
        text: &str,
        read: fn(&str) -> Result<Self, Fault>,
    ) -> Result<Self, Fault> {
        let mut trimmed = String::with_capacity(text.len() + 1);
        // From each of these offsets on, `trimmed` is behind `text` by this many bytes.
        let mut shifts = vec![(0, 0)];
        let mut removed = 0;
        for line in text.lines() {
            let kept = line.trim_end_matches([' ', '\t']);
            trimmed.extend([kept, "\n"]);
            if kept.len() < line.len() {
                removed += line.len() - kept.len();
                shifts.push((trimmed.len(), removed));
            }
        }
        let restore = |offset: usize| {
            let (_, shift) = shifts[shifts.partition_point(|&(from, _)| from <= offset) - 1];
            (0..=offset + shift)
                .rfind(|&at| text.is_char_boundary(at))
                .unwrap_or(0)
        };
        let mut document =
            read(&trimmed).map_err(|(offset, message)| (restore(offset), message))?;
        document
            .events
            .iter_mut()
            .for_each(|(_, offset)| *offset = restore(*offset));
        document
            .warnings
            .iter_mut()
            .for_each(|(offset, _)| *offset = restore(*offset));
        Ok(document)
    }

    pub(super) fn set_weight(&mut self, written: &str, offset: usize) {
        self.properties.weight = written
            .trim()
            .parse()
            .ok()
            .filter(|weight: &f64| weight.is_finite());
        if self.properties.weight.is_none() {
            self.warnings
                .push((offset, format!("the weight `{written}` is not a number")));
        }
    }
}

pub(super) fn too_deep(offset: usize) -> Fault {
    (
        offset,
        format!(
            "the markup is nested deeper than the limit of {}",
            limits::NESTING
        ),
    )
}
