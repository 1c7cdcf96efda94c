//! The entries of the Eiffel Information System, as in `EIS: "name=RFC", "src=https://…"`.

/// The tag of their note, in lower case.
pub const TAG: &str = "eis";

/// A list item with a link, in markup. `None` unless the entry leads to the web: any other source is
/// on its author's machine.
pub fn list_item(strings: &[String]) -> Option<String> {
    let value_of = |wanted: &str| {
        let mut pairs = strings.iter().filter_map(|it| it.split_once('='));
        let (_, value) = pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(wanted))?;
        Some(value.trim())
    };
    let source = value_of("src")?;
    let is_on_web = source.starts_with("http://") || source.starts_with("https://");
    let has_variable = source.contains("$(") || source.contains("${");
    if !is_on_web || has_variable {
        return None;
    }
    let url = source
        .replace(char::is_whitespace, "%20")
        .replace('[', "%5B")
        .replace(']', "%5D");
    let name = value_of("name").unwrap_or_default();
    let label = name
        .replace('\n', " ")
        .replace('[', r"\[")
        .replace(']', r"\]");
    Some(format!("* [{url} {label}]"))
}
