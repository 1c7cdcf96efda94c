//! The tree that Pyxis text gives, and the errors of text that gives none.

use proptest::prelude::*;

use super::*;
use crate::support::{damaged_text, limits};

const SHELF: &str = r#"pyxis-doc:
	version = 1.0; encoding = "UTF-8"

# Books
shelf:
	room = attic; label = "a; \"b\" \. c\\"
	wood /= 'oak' # or pine
	book:
		lent = true
		"First"
		"Second"
		blurb:
			"""
				Title

					# code
			"""
	height = 2
"#;

/// The tree on one line, in a short form of XML.
fn as_tags(element: &Element) -> String {
    let mut tags = format!("<{}", element.name);
    for attribute in &element.attributes {
        tags += &format!(" {}={}", attribute.name, attribute.value);
    }
    tags += ">";
    tags += &element.text;
    for child in &element.children {
        tags += &as_tags(child);
    }
    tags + "</>"
}

#[test]
fn attributes_and_children_go_to_the_repeat_opened_last() {
    let expected = "<shelf room=attic label=a; \"b\" \\. c\\ wood/=oak height=2>\
        <book lent=true>First</><book>Second<blurb>Title\n\n\t# code</></></>";
    assert_eq!(as_tags(&parse(SHELF).unwrap()), expected);
}

#[test]
fn offsets_point_at_text_and_attribute_names() {
    let shelf = parse(SHELF).unwrap();
    assert!(SHELF[shelf.offset..].starts_with("shelf:"));
    assert!(SHELF[shelf.attributes[1].offset..].starts_with("label"));
    assert!(SHELF[shelf.children[1].offset..].starts_with("Second"));
    assert!(SHELF[shelf.children[1].children[0].offset..].starts_with("Title"));
}

#[test]
fn trailing_blanks_and_the_final_newline_change_nothing() {
    let clean = as_tags(&parse(SHELF).unwrap());
    assert_eq!(
        as_tags(&parse(&SHELF.replace('\n', " \t\n")).unwrap()),
        clean
    );
    assert_eq!(as_tags(&parse(SHELF.trim_end()).unwrap()), clean);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let too_deep: String = (0..=limits::NESTING)
        .map(|depth| "\t".repeat(depth) + "a:\n")
        .collect();
    for (text, line, cause) in [
        ("a:\n    b = 1", 2, "indented with spaces"),
        ("a:\n\tb:\n\t   c = 1", 3, "indented with spaces"),
        ("a:\n\t\"\"\"\n\ttext", 2, "never closed"),
        ("a:\n\tb = \"open", 2, "never closed"),
        ("a:\n\tb = two words", 2, "needs quotes"),
        ("a:\n\tb: 1", 2, "next line"),
        ("a:\n\tb =", 2, "expected a value"),
        ("b = 1", 1, "in no element"),
        ("a:\nb:", 2, "second root"),
        ("pyxis-doc:\n\tversion = 1.0", 1, "no root"),
        (&too_deep, 129, "limit of 128"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
        assert_eq!(error.position.unwrap().line, line, "{text}");
    }
}

#[test]
fn a_lone_word_in_a_list_is_an_error_unless_lenient() {
    let text = "a:\n\tb; c = 1; \"d\"";
    let (root, warnings) = parse_leniently(text).unwrap();
    assert_eq!((as_tags(&root).as_str(), warnings.len()), ("<a c=1></>", 2));
    assert_eq!(
        parse(text).unwrap_err().to_string(),
        "error: this sets nothing: expected `name = value`"
    );
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn mutated_input_gives_a_tree_or_a_position(text in damaged_text::of(SHELF)) {
        match parse(&text) {
            Ok(root) => prop_assert!(text.is_char_boundary(root.offset)),
            Err(error) => prop_assert!(error.position.is_some()),
        }
    }
}
