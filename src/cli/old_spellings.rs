//! Rewrites Eiffel-View's command line to this one, so that one parser reads both.

use std::ffi::OsString;

/// What one of Eiffel-View's switches stands for.
enum Meaning {
    /// The command of this name.
    Command(&'static str),
    /// The option of this name.
    Flag(&'static str),
    /// Its value is the command's first argument.
    Subject,
    /// Its value is the command's last argument, `INPUT`.
    Input,
    /// Nothing: it steered a console that this tool does not have.
    Ignored,
    /// Nothing, and nor does its value: it steered a compiler or a scheduler that this tool does not need.
    IgnoredWithValue,
}

/// `None` for an argument that is none of Eiffel-View's switches.
fn meaning(argument: &str) -> Option<Meaning> {
    let meaning = match argument {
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
        "-no_highlighting" | "-no_app_header" | "-logging" | "-silent" => Meaning::Ignored,
        "-build_dir" | "-target" | "-cpu_percent" => Meaning::IgnoredWithValue,
        _ => return None,
    };
    Some(meaning)
}

/// Translates each old switch, and orders the result as `PROGRAM COMMAND SUBJECT ... INPUT`.
/// A command line without old switches stays as it is.
pub fn rewrite(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter();
    let program = Vec::from_iter(arguments.next());
    let mut command = Vec::new();
    let mut subject = Vec::new();
    let mut others = Vec::new();
    let mut input = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.to_str().and_then(meaning) {
            Some(Meaning::Command(name)) => command.push(name.into()),
            Some(Meaning::Flag(name)) => others.push(name.into()),
            // Without its value a switch stays as it is, for the parser to refuse.
            Some(Meaning::Subject) => subject.push(arguments.next().unwrap_or(argument)),
            Some(Meaning::Input) => input.push(arguments.next().unwrap_or(argument)),
            Some(Meaning::Ignored) => {}
            Some(Meaning::IgnoredWithValue) => {
                arguments.next();
            }
            // Nothing after `--` is a switch.
            None if argument == "--" => {
                others.push(argument);
                others.extend(arguments.by_ref());
            }
            None => others.push(argument),
        }
    }
    // In `descendants -class X` the command has the new spelling, and must still precede `X`.
    if command.is_empty() && !subject.is_empty() && !others.is_empty() {
        command.push(others.remove(0));
    }
    [program, command, subject, others, input].concat()
}

#[cfg(test)]
mod tests {
    fn rewritten(line: &str) -> String {
        let arguments = super::rewrite(line.split(' ').map(Into::into));
        let line = arguments.join(" ".as_ref());
        line.to_string_lossy().into_owned()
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
