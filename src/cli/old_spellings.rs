//! Rewrites Eiffel-View's command line to this one, so that one parser reads both.

use std::ffi::OsString;

enum Meaning {
    Command(&'static str),
    Flag(&'static str),
    /// Its value is the command's first argument.
    Subject,
    /// Its value is the command's last argument, `INPUT`.
    Input,
    /// It steered a console or a compiler that this tool does not have.
    Ignored {
        values: usize,
    },
}

fn meaning(argument: &str) -> Option<Meaning> {
    Some(match argument {
        "-publish_repository" | "-eiffel_view" => Meaning::Command("publish"),
        "-check_note_links" => Meaning::Command("check"),
        "-descendants" => Meaning::Command("descendants"),
        "-expand_links" => Meaning::Command("expand-links"),
        "-pecf_to_xml" => Meaning::Command("pecf"),
        "-version" => Meaning::Flag("--site-version"),
        "-threads" => Meaning::Flag("--threads"),
        "-out_dir" => Meaning::Flag("--out-dir"),
        "-out" => Meaning::Flag("--out"),
        "-ask_user_to_quit" => Meaning::Flag("--ask-user-to-quit"),
        "-help" => Meaning::Flag("--help"),
        "-class" | "-in" => Meaning::Subject,
        "-config" => Meaning::Input,
        "-no_highlighting" | "-no_app_header" | "-logging" | "-silent" => {
            Meaning::Ignored { values: 0 }
        }
        "-build_dir" | "-target" => Meaning::Ignored { values: 1 },
        _ => return None,
    })
}

pub fn rewrite(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter();
    let mut front: Vec<_> = arguments.next().into_iter().collect();
    let (mut middle, mut subject, mut input) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.to_str().and_then(meaning) {
            Some(Meaning::Command(name)) => front.push(name.into()),
            Some(Meaning::Flag(name)) => middle.push(name.into()),
            // Without its value a switch stays as it is, for the parser to refuse.
            Some(Meaning::Subject) => subject.push(arguments.next().unwrap_or(argument)),
            Some(Meaning::Input) => input.push(arguments.next().unwrap_or(argument)),
            Some(Meaning::Ignored { values }) => arguments.by_ref().take(values).for_each(drop),
            None if argument == "--" => {
                middle.extend([argument].into_iter().chain(arguments.by_ref()))
            }
            None => middle.push(argument),
        }
    }
    // A command in the new spelling still comes before its subject.
    if front.len() == 1 && !middle.is_empty() && !subject.is_empty() {
        front.push(middle.remove(0));
    }
    [front, subject, middle, input].concat()
}

#[cfg(test)]
mod tests {
    fn rewritten(line: &str) -> String {
        let arguments = super::rewrite(line.split(' ').map(Into::into));
        arguments
            .iter()
            .map(|argument| argument.to_string_lossy())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn old_and_new_spellings_mix() {
        assert_eq!(
            rewritten("el -publish_repository -config c.pyx -version 1.4.8 --no-sync"),
            "el publish --site-version 1.4.8 --no-sync c.pyx"
        );
        assert_eq!(
            rewritten("el -config c.pyx -expand_links -no_highlighting -in a.txt"),
            "el expand-links a.txt c.pyx"
        );
        assert_eq!(
            rewritten("el descendants repo -class X -build_dir b"),
            "el descendants X repo"
        );
        assert_eq!(rewritten("el publish -- -config"), "el publish -- -config");
    }
}
