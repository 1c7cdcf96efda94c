//! What a dotted path means at one place in a template.

use super::UsedNames;
use super::schema::ValueType;

/// A Tera expression, and the type of its value.
#[derive(Clone)]
pub struct Typed {
    pub expression: String,
    pub kind: ValueType,
}

impl Typed {
    pub fn new(expression: impl Into<String>, kind: ValueType) -> Self {
        Self {
            expression: expression.into(),
            kind,
        }
    }

    /// What `.name` means after this value, if anything. A field is noted in `used`.
    fn member(&self, name: &str, used: &mut UsedNames) -> Option<Self> {
        let owner = &self.expression;
        let has_length = matches!(
            self.kind,
            ValueType::Text | ValueType::List(_) | ValueType::Table(_)
        );
        match name {
            "count" if has_length => {
                Some(Self::new(format!("({owner} | length)"), ValueType::Number))
            }
            "is_empty" if has_length => Some(Self::new(
                format!("(({owner} | length) == 0)"),
                ValueType::Flag,
            )),
            _ => {
                let (field, kind) = self.kind.fields().find(|(field, _)| *field == name)?;
                used.insert(field);
                Some(Self::new(format!("{owner}.{field}"), kind))
            }
        }
    }
}

/// A loop variable. Each part of a cursor is one of its own, with a name such as `x.item`.
pub struct Binding {
    pub name: String,
    pub value: Typed,
}

pub struct VariableScope {
    /// The record whose fields are the template's variables.
    pub current: Typed,
    /// The variables of the loops that are open, innermost last.
    pub bindings: Vec<Binding>,
}

/// The meaning of the start of a dotted path.
pub struct Resolved<'p> {
    pub value: Typed,
    /// The rest of the path: empty, or starting with a dot.
    pub rest: &'p str,
}

impl VariableScope {
    /// Resolves as much of `path` as means something. Of `name.html`, that is `name`.
    /// Each field that it reads is noted in `used`.
    pub fn resolve<'p>(&self, path: &'p str, used: &mut UsedNames) -> Option<Resolved<'p>> {
        let mut resolved = self.resolve_start(path, used)?;
        while let Some(after_dot) = resolved.rest.strip_prefix('.') {
            let (name, rest) = split_first_name(after_dot);
            match resolved.value.member(name, used) {
                Some(value) => resolved = Resolved { value, rest },
                None => break,
            }
        }
        Some(resolved)
    }

    /// Like [`Self::resolve`], but all of `path` must mean something.
    pub fn resolve_whole(&self, path: &str, used: &mut UsedNames) -> Option<Typed> {
        match self.resolve(path, used)? {
            Resolved { value, rest: "" } => Some(value),
            _ => None,
        }
    }

    /// A path starts with a loop variable, with `current`, or with a field of the current record.
    fn resolve_start<'p>(&self, path: &'p str, used: &mut UsedNames) -> Option<Resolved<'p>> {
        for binding in self.bindings.iter().rev() {
            if let Some(rest) = path.strip_prefix(&binding.name)
                && (rest.is_empty() || rest.starts_with('.'))
            {
                let value = binding.value.clone();
                return Some(Resolved { value, rest });
            }
        }
        let (name, rest) = split_first_name(path);
        let value = match name {
            "current" => self.current.clone(),
            field => self.current.member(field, used)?,
        };
        Some(Resolved { value, rest })
    }
}

/// Splits `a.b.c` into `a` and `.b.c`.
fn split_first_name(path: &str) -> (&str, &str) {
    path.split_at(path.find('.').unwrap_or(path.len()))
}
