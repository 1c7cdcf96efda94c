//! The head of an `#across` or `#foreach` loop, as the Tera tags that open it.

use super::UsedNames;
use super::directive::{Directive, Keyword};
use super::schema::Type;
use super::scope::{Binding, Scope, Typed};
use super::variable::Variable;
use crate::support::diagnostic::did_you_mean;

/// The paths, without their `$`, by which a template knows the parts of a loop.
struct Names {
    list: String,
    item: String,
    key: Option<String>,
    index: String,
}

/// The same parts in Tera.
struct Values {
    list: String,
    item: Typed,
    key: Typed,
}

/// Returns the tags that open the loop, and adds the loop's variables to `scope`.
/// `depth` is the number of blocks and evaluated files around the loop.
pub fn open(
    head: Directive,
    depth: usize,
    scope: &mut Scope,
    used: &mut UsedNames,
) -> Result<String, String> {
    let names = parse_head(head)?;
    // With the depth in their names, the Tera variables of nested loops cannot hide each other.
    let entry = format!("entry{depth}");
    let index = Typed::new(format!("index{depth}"), Type::Number);
    let list = scope.resolve_whole(&names.list, used);
    let values = match list.map(|list| (list.expression, list.kind)) {
        Some((list, Type::List(item_type))) => Values {
            list,
            item: Typed::new(&entry, *item_type),
            key: index.clone(),
        },
        Some((list, Type::Table(item_type))) => Values {
            list,
            item: Typed::new(format!("{entry}.item"), *item_type),
            key: Typed::new(format!("{entry}.key"), Type::Text),
        },
        // The main template serves two kinds of page. Inside an `#if` it may loop over a list that
        // only the other kind has. That loop never runs here, so any values will do.
        None if depth > 0 && is_variable_of_main_template(&names.list) => Values {
            list: "[]".to_owned(),
            item: index.clone(),
            key: index.clone(),
        },
        _ => return Err(not_a_list(&names.list, scope)),
    };
    let for_tag = format!("{{% for {entry} in {} %}}", values.list);
    let set_tag = format!("{{% set {} = loop.index %}}", index.expression);

    let mut bind = |name, value| scope.bindings.push(Binding { name, value });
    bind(names.item, values.item);
    if let Some(key) = names.key {
        bind(key, values.key);
    }
    bind(names.index, index);
    Ok(for_tag + &set_tag)
}

/// Reads `$list as $cursor`, `$item in $list` or `$item, $key in $list`.
fn parse_head(head: Directive) -> Result<Names, String> {
    let words: Vec<&str> = head
        .argument
        .split([' ', '\t', ','])
        .filter(|word| !word.is_empty())
        .collect();
    match (head.keyword, words.as_slice()) {
        (Keyword::Across, [list, "as", cursor]) => {
            let cursor = path_of(cursor)?;
            Ok(Names {
                list: path_of(list)?,
                item: format!("{cursor}.item"),
                key: Some(format!("{cursor}.key")),
                index: format!("{cursor}.cursor_index"),
            })
        }
        (Keyword::Foreach, [item, "in", list]) => Ok(Names {
            list: path_of(list)?,
            item: path_of(item)?,
            key: None,
            index: "loop_index".to_owned(),
        }),
        (Keyword::Foreach, [item, key, "in", list]) => Ok(Names {
            list: path_of(list)?,
            item: path_of(item)?,
            key: Some(path_of(key)?),
            index: "loop_index".to_owned(),
        }),
        (Keyword::Across, _) => Err("expected `#across $list as $cursor loop`".to_owned()),
        _ => Err("expected `#foreach $item in $list loop`".to_owned()),
    }
}

fn path_of(word: &str) -> Result<String, String> {
    match Variable::leading(word) {
        Some(variable) => Ok(variable.path.to_owned()),
        None => Err(format!("`{word}` is no variable")),
    }
}

/// Whether `path` starts with a variable of the site map or of a project's page.
fn is_variable_of_main_template(path: &str) -> bool {
    let first_name = path.split('.').next();
    let mut fields = Type::SiteMap.fields().chain(Type::Project.fields());
    fields.any(|(name, _)| Some(name) == first_name)
}

/// The message for a loop over `path`, with the list that may have been meant.
fn not_a_list(path: &str, scope: &Scope) -> String {
    let fields = scope.current.kind.fields();
    let lists = fields.filter(|(_, kind)| matches!(kind, Type::List(_)));
    let hint = did_you_mean(path, lists.map(|(name, _)| name));
    format!("`${path}` is not a list here{hint}")
}
