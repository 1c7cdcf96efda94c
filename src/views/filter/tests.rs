use std::path::Path;

use proptest::prelude::*;

use super::{Construct, Filter, Segment, Variable};

fn parse(text: &str) -> Filter {
    let mut warnings = Vec::new();
    let filter = Filter::parse(text, Path::new("f.fil"), &mut warnings).unwrap();
    assert_eq!(warnings, []);
    filter
}

fn text(text: &str) -> Segment {
    Segment::Text(text.to_owned())
}

fn segments_of(replacement: &str) -> Vec<Segment> {
    let filter = parse(&format!("comment |{replacement}"));
    filter.entry(Construct::Comment).unwrap().segments.clone()
}

#[test]
fn percent_escapes_comments_and_continuations_are_resolved() {
    for (written, meant) in [
        ("%N%n%T%t%%%|%*% %q|", "\n\n\t\t%|* q|"),
        ("a -- remark", "a "),
        ("%--a%-%-", "--a--"),
        ("%%-- remark", "%"),
        ("a%\n \t%b%\n%%%%N", "ab%\n"),
        ("$x$ $ %$class$", "$x$ $ $class$"),
    ] {
        assert_eq!(segments_of(written), [text(meant)], "{written}");
    }
}

#[test]
fn a_replacement_holds_specimens_and_variables() {
    let file = Segment::Variable(Variable::File);
    assert_eq!(
        segments_of("$$FILE$%\n%* "),
        [text("$"), file, Segment::Specimen, text(" ")]
    );
}

#[test]
fn one_entry_serves_several_constructs_in_any_case() {
    let filter = parse("-- A remark.\n\nTab, NEW_LINE\t, And  Then, %,, %--, %* |x\n");
    assert!(filter.entry(Construct::Tab).is_some());
    assert!(filter.entry(Construct::NewLine).is_some());
    for word in ["and then", ",", "--", "*"] {
        assert!(filter.entry_for_word(word).is_some(), "{word}");
    }
    assert!(filter.entry_for_word("and").is_none());
}

#[test]
fn other_spellings_of_constructs_are_known() {
    let filter = parse("Keyword_feature, Symbol_feature, - %- |x");
    assert!(filter.entry(Construct::KeywordFeatures).is_some());
    assert!(filter.entry(Construct::SymbolFeatures).is_some());
    assert!(filter.entry_for_word("--").is_some());
}

#[test]
fn an_escape_names_one_character_and_keeps_its_case() {
    let filter = parse("Escape\\ |\\\\\nESCAPE A, escape%% |\\*\nEscape% |~\nEscape%* |$%*$");
    let escapes = ['\\', 'A', 'a', '%', ' ', '*'].map(|it| filter.escape(it).unwrap_or("none"));
    assert_eq!(escapes, ["\\\\", "\\A", "none", "\\%", "~", "$*$"]);
}

#[test]
fn a_fault_names_its_line() {
    for (filter, expected) in [
        ("tab |x\nkeyword *", "2:1: error: this entry has no `|`"),
        ("tab |x%\n  y", "2:3: error: the line before ends in `%`"),
        ("\ntab |x%\n", "2:7: error: this `%` continues the entry"),
        ("tab, |x", "1:1: error: a construct is missing"),
        ("\n\nEscape <> |x", "3:1: error: `Escape` takes one"),
        (
            "Suffix |a/../b",
            "1:1: error: `a/../b` is no file extension",
        ),
        ("File_separator |", "1:1: error: `File_separator` takes"),
        ("tab |*****", "1:10: error: an entry may have at most 4"),
    ] {
        let outcome = Filter::parse(filter, Path::new("f.fil"), &mut Vec::new());
        let error = outcome.err().unwrap().to_string();
        assert!(error.starts_with(&format!("f.fil:{expected}")), "{error}");
    }
}

proptest! {
    #[test]
    fn any_text_is_a_filter_or_a_fault_with_a_place(
        text in "(escape|suffix|tab|\\$file\\$|[-%|*,$é \t\nN]){0,30}",
    ) {
        if let Err(error) = Filter::parse(&text, Path::new("f.fil"), &mut Vec::new()) {
            prop_assert!(error.position.is_some());
        }
    }
}
