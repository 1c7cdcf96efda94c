//! Other languages use the extension `.e` too: Specman e, Euphoria, Amiga E, and templates.

/// The words that an Eiffel class may start with.
const FIRST_WORDS: [&str; 9] = [
    "note", "indexing", "class", "deferred", "expanded", "frozen", "once", "external", "separate",
];
/// A line that starts with one of these belongs to a class, however damaged its top is.
const CLAUSE_WORDS: [&str; 5] = ["class", "deferred", "feature", "inherit", "invariant"];

/// Whether `text` is plainly not meant as Eiffel. A damaged class is not foreign, and nor is an empty
/// file: their authors want to hear of them.
pub fn is_foreign(text: &str) -> bool {
    let lines = text.lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with("--"));
    let Some(first) = lines.next() else {
        return false;
    };
    if starts_as_eiffel(first, &FIRST_WORDS) {
        return false;
    }
    !lines.any(|line| starts_as_eiffel(line, &CLAUSE_WORDS))
}

fn starts_as_eiffel(line: &str, words: &[&str]) -> bool {
    let end = line.find(|it: char| !it.is_alphanumeric() && it != '_');
    let (word, rest) = line.split_at(end.unwrap_or(line.len()));
    // `class Shape {` and `class Shape(Base):` are how other languages go on.
    let opens_a_block = word == "class" && rest.ends_with(['{', ':', ';']) && !has_class_name(rest);
    words.iter().any(|known| word.eq_ignore_ascii_case(known)) && !opens_a_block
}

fn has_class_name(text: &str) -> bool {
    let name = text.split_whitespace().next().unwrap_or_default();
    !name.contains(char::is_lowercase)
}

#[cfg(test)]
mod tests {
    use super::is_foreign;

    #[test]
    fn other_languages_are_foreign_and_damaged_classes_are_not() {
        for foreign in [
            "<'\nstruct packet {\n  size : uint;\n};\n'>",
            "-- Greets.\ninclude std/io.e\nprocedure main()\nend procedure",
            "PROC main()\n  WriteF('Hello')\nENDPROC",
            "class Shape {\n}",
        ] {
            assert!(is_foreign(foreign), "{foreign}");
        }
        for eiffel in [
            "",
            "-- To do",
            "CLASS a END",
            "clas A\nfeature\nend",
            "<<<<<<< HEAD\nclass\n\tA\nend",
        ] {
            assert!(!is_foreign(eiffel), "{eiffel}");
        }
    }
}
