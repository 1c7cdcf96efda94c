//! The parts of a page that may be long, which are written straight into it. A template gets only a
//! mark in their place, since Tera would copy each of them twice.

use crate::site::html::Html;

/// A mark is this, the number of its insert, and [`MARK_END`]. Users' text cannot hold one, because
/// their `<` is always escaped.
const MARK_START: &str = "<#insert ";
const MARK_END: &str = "#>";

/// Appends one part of a page.
type Insert<'a> = Box<dyn Fn(&mut String) + 'a>;

/// Those of one page.
pub struct Inserts<'a> {
    is_themed: bool,
    pending: Vec<Insert<'a>>,
}

impl<'a> Inserts<'a> {
    pub(super) fn new(is_themed: bool) -> Self {
        Self {
            is_themed,
            pending: Vec::new(),
        }
    }

    /// What the template gets for the HTML that `push` appends. A user's template may do anything
    /// with a variable, so it gets the HTML itself. A built-in one must not test it for being empty.
    pub fn add(&mut self, push: impl Fn(&mut String) + 'a) -> Html {
        if self.is_themed {
            return Html::from_fn(push);
        }
        let mut digits = itoa::Buffer::new();
        let mark = [MARK_START, digits.format(self.pending.len()), MARK_END].concat();
        self.pending.push(Box::new(push));
        Html(mark)
    }

    /// Appends `rendered`, with an insert in place of each mark.
    pub fn fill(&self, rendered: &str, page: &mut String) {
        let mut copied = 0;
        for start in memchr::memmem::find_iter(rendered.as_bytes(), MARK_START) {
            if let Some((push, after_mark)) = self.named_by(&rendered[start + MARK_START.len()..]) {
                page.push_str(&rendered[copied..start]);
                push(page);
                copied = rendered.len() - after_mark.len();
            }
        }
        page.push_str(&rendered[copied..]);
    }

    /// The insert whose number starts `text`, and what follows the end of its mark.
    fn named_by<'t>(&self, text: &'t str) -> Option<(&Insert<'a>, &'t str)> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let (number, after_number) = text.split_at(digits);
        let insert = self.pending.get(number.parse::<usize>().ok()?)?;
        Some((insert, after_number.strip_prefix(MARK_END)?))
    }
}
