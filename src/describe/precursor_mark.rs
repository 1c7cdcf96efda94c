//! The mark in a header comment that stands for the inherited comment, in every way that authors
//! spell it.

const WORD: &str = "precursor";

/// Past this many bytes no further mark is filled, or a comment could double with each version.
const LONGEST_WITH_ROOM: usize = 1000;

/// A comment, split at its first mark.
pub struct PrecursorMark<'t> {
    before: &'t str,
    after: &'t str,
    /// The `A` of `<Precursor {A}>`.
    pub parent: Option<&'t str>,
}

impl<'t> PrecursorMark<'t> {
    pub fn find(comment: &'t str) -> Option<Self> {
        Self::in_angle_brackets(comment).or_else(|| Self::alone_on_first_line(comment))
    }

    /// `<Precursor>`, `<precursor/>` or `<Precursor {A}>`, anywhere.
    fn in_angle_brackets(comment: &'t str) -> Option<Self> {
        memchr::memchr_iter(b'<', comment.as_bytes()).find_map(|start| {
            let (inside, after) = comment[start + 1..].split_once(['>', '<', '\n'])?;
            let is_closed = comment[..comment.len() - after.len()].ends_with('>');
            let rest = after_word(inside.trim_start()).filter(|_| is_closed)?;
            let parent = rest.trim_matches([' ', '/', '{', '}', '(', ')']);
            let is_name = parent.chars().all(|c| c.is_alphanumeric() || c == '_');
            let is_longer_word = rest.starts_with(char::is_alphanumeric);
            (is_name && !is_longer_word).then_some(Self {
                before: &comment[..start],
                after,
                parent: Some(parent).filter(|name| !name.is_empty()),
            })
        })
    }

    /// A line that is only the word, as in `Precursor.`, `{Precursor}` or `<Precursor`.
    fn alone_on_first_line(comment: &'t str) -> Option<Self> {
        // Most comments start with another word, which shows sooner than where their line ends.
        after_word(comment.trim_start_matches(|c: char| !c.is_alphanumeric()))?;
        let line = comment.lines().next()?;
        let word = line.trim_matches(|c: char| !c.is_alphanumeric());
        word.eq_ignore_ascii_case(WORD).then_some(Self {
            before: "",
            after: &comment[line.len()..],
            parent: None,
        })
    }

    /// A further mark is filled with what `of_parent` gives if it names another parent, and is
    /// dropped if not.
    pub fn filled_with(&self, inherited: &str, of_parent: impl Fn(&str) -> String) -> String {
        let mut text = [self.before, inherited].concat();
        let mut rest = self.after;
        if inherited.is_empty() || inherited.ends_with(['.', '?', '!']) {
            rest = rest.strip_prefix('.').unwrap_or(rest);
        }
        while let Some(next) = Self::in_angle_brackets(rest) {
            text.push_str(next.before);
            if let Some(parent) = next.parent.filter(|&it| Some(it) != self.parent)
                && text.len() < LONGEST_WITH_ROOM
            {
                text.push_str(&of_parent(parent));
            }
            rest = next.after;
        }
        text.push_str(rest);
        text.trim().to_owned()
    }
}

fn after_word(text: &str) -> Option<&str> {
    let (start, rest) = text.split_at_checked(WORD.len())?;
    start.eq_ignore_ascii_case(WORD).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::PrecursorMark;

    #[test]
    fn every_spelling_is_filled_in_place() {
        for (written, shown) in [
            ("<Precursor>", "Do it."),
            ("<precursor>.", "Do it."),
            ("<Precursor/>", "Do it."),
            ("< Precursor />", "Do it."),
            ("<Precursor {A}> Then log it.", "Do it. Then log it."),
            ("First: <PRECURSOR>\nMore.", "First: Do it.\nMore."),
            ("Precursor\nMore.", "Do it.\nMore."),
            ("<Precursor> <Precursor>", "Do it."),
            ("<Precursor {A}> <Precursor {B}>", "Do it. As B."),
        ] {
            let mark = PrecursorMark::find(written).unwrap();
            assert_eq!(
                mark.filled_with("Do it.", |parent| format!("As {parent}.")),
                shown,
                "{written}"
            );
        }
    }

    #[test]
    fn the_word_in_a_sentence_is_no_mark() {
        for written in [
            "Call Precursor first.",
            "<Precursors>",
            "a < precursor, b > c",
        ] {
            assert!(PrecursorMark::find(written).is_none(), "{written}");
        }
    }
}
