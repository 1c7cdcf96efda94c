//! What a dotted path means at one place in a template.

use super::UsedNames;
use super::schema::Type;

/// A Tera expression, and its type.
#[derive(Clone)]
pub struct Typed(pub String, pub Type);

#[derive(Clone)]
pub struct Scope {
    /// The record whose fields are the template's variables.
    pub current: Typed,
    /// Loop variables, innermost last. A cursor's parts are bound one by one, as in `x.item`.
    pub bindings: Vec<(String, Typed)>,
}

impl Scope {
    /// The longest start of `path` that means something, and the rest, which is empty or starts with a dot.
    pub fn resolve<'p>(&self, path: &'p str, used: &mut UsedNames) -> Option<(Typed, &'p str)> {
        let after = |name: &str| {
            path.strip_prefix(name)
                .filter(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let bound = self
            .bindings
            .iter()
            .rev()
            .find_map(|(name, value)| Some((value.clone(), after(name)?)));
        let (mut value, mut rest) = bound
            .or_else(|| Some((self.current.clone(), after("current")?)))
            .or_else(|| {
                let (first, _) = path.split_once('.').unwrap_or((path, ""));
                Some((step(&self.current, first, used)?, &path[first.len()..]))
            })?;
        while let Some(name) = rest.split('.').nth(1)
            && let Some(next) = step(&value, name, used)
        {
            (value, rest) = (next, &rest[1 + name.len()..]);
        }
        Some((value, rest))
    }

    pub fn resolve_whole(&self, path: &str, used: &mut UsedNames) -> Option<Typed> {
        self.resolve(path, used)
            .filter(|(_, rest)| rest.is_empty())
            .map(|(value, _)| value)
    }
}

fn step(Typed(owner, kind): &Typed, name: &str, used: &mut UsedNames) -> Option<Typed> {
    let has_length = matches!(kind, Type::Text | Type::List(_) | Type::Table(_));
    match name {
        "count" if has_length => Some(Typed(format!("({owner} | length)"), Type::Number)),
        "is_empty" if has_length => Some(Typed(format!("(({owner} | length) == 0)"), Type::Flag)),
        _ => {
            let (name, kind) = kind.fields().find(|(field, _)| *field == name)?;
            used.insert(name);
            Some(Typed(format!("{owner}.{name}"), kind))
        }
    }
}
