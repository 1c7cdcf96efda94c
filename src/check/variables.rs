//! A `${NAME}` that is no class may be a variable of the environment, written as a shell would.

const USUAL_VARIABLES: [&str; 22] = [
    "APPDATA",
    "CC",
    "CFLAGS",
    "DISPLAY",
    "EDITOR",
    "ENV",
    "GOBO",
    "HOME",
    "HOSTNAME",
    "LANG",
    "LDFLAGS",
    "PATH",
    "PREFIX",
    "PWD",
    "SHELL",
    "TEMP",
    "TMP",
    "TMPDIR",
    "USER",
    "USERNAME",
    "USERPROFILE",
    "VAR",
];
const USUAL_PREFIXES: [&str; 3] = ["ISE_", "GOBO_", "XDG_"];
const USUAL_SUFFIXES: [&str; 2] = ["_HOME", "LIBRARY_PATH"];

pub fn is_usual(name: &str) -> bool {
    USUAL_VARIABLES.contains(&name)
        || USUAL_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || USUAL_SUFFIXES.iter().any(|suffix| name.ends_with(suffix))
}
