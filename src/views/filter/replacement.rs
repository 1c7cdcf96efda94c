//! The right side of an entry: text, with `*` and variables in it.

use super::entries::Sign;
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replacement {
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Segment {
    Text(String),
    /// `*`.
    Specimen,
    Variable(Variable),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Class,
    Feature,
    Fence,
    File,
    Generator,
    HtmlMeta,
    Root,
    Title,
    Tooltip,
}

const VARIABLES: [(&str, Variable); 9] = [
    ("$class$", Variable::Class),
    ("$feature$", Variable::Feature),
    ("$fence$", Variable::Fence),
    ("$file$", Variable::File),
    ("$generator$", Variable::Generator),
    ("$html_meta$", Variable::HtmlMeta),
    ("$root$", Variable::Root),
    ("$title$", Variable::Title),
    ("$tooltip$", Variable::Tooltip),
];

impl Replacement {
    /// A `$` that starts no variable is text, as it often is in TeX.
    pub fn parse(mut signs: &[Sign]) -> Result<Self, SyntaxError> {
        let mut segments = Vec::new();
        let mut specimens = 0;
        while let Some(&sign) = signs.first() {
            if let Some((name, variable)) = VARIABLES.iter().find(|it| starts_with(signs, it.0)) {
                segments.push(Segment::Variable(*variable));
                signs = &signs[name.len()..];
                continue;
            }
            if sign.is('*') {
                specimens += 1;
                segments.push(Segment::Specimen);
            } else if let Some(Segment::Text(text)) = segments.last_mut() {
                text.push(sign.character);
            } else {
                segments.push(Segment::Text(sign.character.into()));
            }
            if specimens > limits::SPECIMENS {
                let message = format!(
                    "an entry may have at most {} of `*`; a plain asterisk is written `%*`",
                    limits::SPECIMENS
                );
                return Err(SyntaxError::new(sign.offset, message));
            }
            signs = &signs[1..];
        }
        Ok(Self { segments })
    }

    /// Without a `*`, the construct is left out.
    pub fn keeps_specimen(&self) -> bool {
        self.segments.contains(&Segment::Specimen)
    }

    /// Whether it needs a file to lead to.
    pub fn is_link(&self) -> bool {
        self.segments.contains(&Segment::Variable(Variable::File))
    }

    /// Whether it names this file at the top of the export, as in `$root$default.css`.
    pub fn refers_to(&self, file: &str) -> bool {
        self.segments.windows(2).any(|pair| match pair {
            [Segment::Variable(Variable::Root), Segment::Text(text)] => text.starts_with(file),
            _ => false,
        })
    }
}

fn starts_with(signs: &[Sign], name: &str) -> bool {
    let is_letter = |(sign, letter): (&Sign, char)| {
        !sign.is_escaped && sign.character.eq_ignore_ascii_case(&letter)
    };
    signs.len() >= name.len() && signs.iter().zip(name.chars()).all(is_letter)
}
