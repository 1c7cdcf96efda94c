//! A finished run of the program, and assertions about it that can be chained.

use std::process::{Command, Output};

#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended the run.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Run {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code,
            Some(code),
            "\nstdout: {}\nstderr: {}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Asserts that stdout holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "stdout lacks `{text}`:\n{}",
            self.stdout
        );
        self
    }

    /// Asserts that stderr holds `text`.
    #[track_caller]
    pub fn reports(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "stderr lacks `{text}`:\n{}",
            self.stderr
        );
        self
    }

    /// Asserts that there was not even a note.
    #[track_caller]
    pub fn silently(self) -> Self {
        assert_eq!(self.stderr, "");
        self
    }

    /// Asserts that there was no warning and no error.
    #[track_caller]
    pub fn quietly(self) -> Self {
        assert!(
            self.stderr.lines().all(|line| line.contains("note: ")),
            "stderr:\n{}",
            self.stderr
        );
        self
    }
}
