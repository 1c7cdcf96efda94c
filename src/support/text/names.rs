//! What can be told of a name or a title from its words.

const MOST_WORDS_IN_TITLE: usize = 8;
const MOST_CHARACTERS_IN_TITLE: usize = 64;
/// A line that holds one of these words has a subject and a verb.
const SENTENCE_WORDS: [&str; 12] = [
    "this",
    "these",
    "is",
    "are",
    "it",
    "you",
    "we",
    "provides",
    "contains",
    "implements",
    "allows",
    "shows",
];

/// A name without what authors vary: letter case, spaces and punctuation.
pub fn loose_key(name: &str) -> String {
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether `line` says something, where a title would only name it.
pub fn is_sentence(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let has_sentence_word = words.iter().any(|word| {
        let mut known = SENTENCE_WORDS.iter();
        known.any(|it| word.eq_ignore_ascii_case(it))
    });
    let ends_as_sentence = words.len() > 2 && line.trim_end().ends_with(['.', '!', '?', ',', ':']);
    words.len() > MOST_WORDS_IN_TITLE
        || line.chars().count() > MOST_CHARACTERS_IN_TITLE
        || has_sentence_word
        || ends_as_sentence
}

#[cfg(test)]
mod tests {
    use super::is_sentence;

    #[test]
    fn a_title_is_short_and_has_no_verb_or_full_stop() {
        for title in [
            "JSON parser",
            "Gobo Eiffel XML Library",
            "Bindings for .NET",
        ] {
            assert!(!is_sentence(title), "{title}");
        }
        for sentence in [
            "Reads and writes tea.",
            "This library brews",
            "A small set of classes for all who like to drink tea",
        ] {
            assert!(is_sentence(sentence), "{sentence}");
        }
    }
}
