//! The progress bar of a stage that writes or uploads files.

use indicatif::{ProgressBar, ProgressStyle};

pub struct Progress {
    bar: ProgressBar,
    files_done: u64,
    files: u64,
    /// Whether the bar's length stands for bytes. Otherwise it stands for files.
    counts_bytes: bool,
}

impl Progress {
    /// There is no bar for a stage without files.
    pub fn start(label: &str, files: u64, bytes: Option<u64>) -> Option<Self> {
        if files == 0 {
            return None;
        }
        let counts_bytes = bytes.is_some();
        let length = bytes.unwrap_or(files);
        let template = if counts_bytes {
            "{prefix} [{bar:30}] {msg}, {bytes}/{total_bytes}"
        } else {
            "{prefix} [{bar:30}] {msg}"
        };
        let style = ProgressStyle::with_template(template).ok()?;
        let bar = ProgressBar::new(length)
            .with_style(style.progress_chars("=> "))
            .with_prefix(label.to_owned());
        Some(Self {
            bar,
            files_done: 0,
            files,
            counts_bytes,
        })
    }

    pub fn advance(&mut self, files: u64, bytes: u64) {
        self.files_done += files;
        let message = format!("{}/{} files", self.files_done, self.files);
        self.bar.set_message(message);
        self.bar.inc(if self.counts_bytes { bytes } else { files });
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn hidden_during<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    pub fn finish(self) {
        self.bar.finish_and_clear();
    }
}
