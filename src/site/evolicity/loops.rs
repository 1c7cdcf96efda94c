//! The head of an `#across` or `#foreach` loop, as the Tera tags that open it.

use super::UsedNames;
use super::directive::{Directive, DirectiveKeyword};
use super::error::DirectiveError;
use super::schema::ValueType;
use super::scope::{Binding, Typed, VariableScope};
use super::variable::VariableReference;
use crate::support::diagnostic::did_you_mean;

/// The paths, without their `$`, by which a template knows the parts of a loop.
struct LoopVariables {
    list: String,
    item: String,
    key: Option<String>,
    index: String,
}

/// The same parts in Tera.
struct LoopValues {
    list: String,
    item: Typed,
    key: Typed,
}

/// Returns the tags that open the loop, and adds the loop's variables to `scope`.
/// `depth` is the number of blocks and evaluated files around the loop.
pub fn open(
    head: Directive,
    depth: usize,
    scope: &mut VariableScope,
    used: &mut UsedNames,
) -> Result<String, DirectiveError> {
    let names = parse_head(head)?;
    // With the depth in their names, the Tera variables of nested loops cannot hide each other.
    let entry = format!("entry{depth}");
    let index = Typed::new(format!("index{depth}"), ValueType::Number);
    let list = scope.resolve_whole(&names.list, used);
    let values = match list.map(|list| (list.expression, list.kind)) {
        Some((list, ValueType::List(item_type))) => LoopValues {
            list,
            item: Typed::new(&entry, *item_type),
            key: index.clone(),
        },
        Some((list, ValueType::Table(item_type))) => LoopValues {
            list,
            item: Typed::new(format!("{entry}.item"), *item_type),
            key: Typed::new(format!("{entry}.key"), ValueType::Text),
        },
        // The main template serves two kinds of page. Inside an `#if` it may loop over a list that
        // only the other kind has. That loop never runs here, so any values will do.
        None if depth > 0 && is_variable_of_main_template(&names.list) => LoopValues {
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
fn parse_head(head: Directive) -> Result<LoopVariables, DirectiveError> {
    let words: Vec<&str> = head
        .argument
        .split([' ', '\t', ','])
        .filter(|word| !word.is_empty())
        .collect();
    match (head.keyword, words.as_slice()) {
        (DirectiveKeyword::Across, [list, "as", cursor]) => {
            let cursor = path_of(cursor)?;
            Ok(LoopVariables {
                list: path_of(list)?,
                item: format!("{cursor}.item"),
                key: Some(format!("{cursor}.key")),
                index: format!("{cursor}.cursor_index"),
            })
        }
        (DirectiveKeyword::Foreach, [item, "in", list]) => Ok(LoopVariables {
            list: path_of(list)?,
            item: path_of(item)?,
            key: None,
            index: "loop_index".to_owned(),
        }),
        (DirectiveKeyword::Foreach, [item, key, "in", list]) => Ok(LoopVariables {
            list: path_of(list)?,
            item: path_of(item)?,
            key: Some(path_of(key)?),
            index: "loop_index".to_owned(),
        }),
        (DirectiveKeyword::Across, _) => {
            Err(DirectiveError::Expected("`#across $list as $cursor loop`"))
        }
        _ => Err(DirectiveError::Expected("`#foreach $item in $list loop`")),
    }
}

fn path_of(word: &str) -> Result<String, DirectiveError> {
    match VariableReference::leading(word) {
        Some(variable) => Ok(variable.path.to_owned()),
        None => Err(DirectiveError::NotAVariable(word.to_owned())),
    }
}

/// Whether `path` starts with a variable of the site map or of a project's page.
fn is_variable_of_main_template(path: &str) -> bool {
    let first_name = path.split('.').next();
    let mut fields = ValueType::SiteMap
        .fields()
        .chain(ValueType::Project.fields());
    fields.any(|(name, _)| Some(name) == first_name)
}

/// The error for a loop over `path`, with the list that may have been meant.
fn not_a_list(path: &str, scope: &VariableScope) -> DirectiveError {
    let fields = scope.current.kind.fields();
    let lists = fields.filter(|(_, kind)| matches!(kind, ValueType::List(_)));
    let hint = did_you_mean(path, lists.map(|(name, _)| name));
    DirectiveError::NotAList {
        path: path.to_owned(),
        hint,
    }
}
