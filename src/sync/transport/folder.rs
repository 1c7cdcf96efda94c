//! A local folder in the role of the server.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::PathBuf;

use super::remote::{Fault, FaultCause, FileKind, Host, ListedFile, Remote, Size};

#[derive(Clone)]
pub struct Folder(pub PathBuf);

impl Folder {
    fn fault(&self, error: &io::Error) -> Fault {
        let cause = match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => FaultCause::Full,
            _ => FaultCause::Refused,
        };
        Fault::new(cause, format!("in {}: {error}", self.0.display()))
    }

    /// Turns "no such file" into `None`.
    fn unless_missing<T>(&self, result: io::Result<T>) -> Result<Option<T>, Fault> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(error) => Err(self.fault(&error)),
        }
    }
}

impl Host for Folder {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault> {
        Ok(Box::new(self.clone()))
    }

    fn max_connections(&self) -> usize {
        1
    }

    fn retries(&self) -> u32 {
        0
    }
}

impl Remote for Folder {
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault> {
        let mut bytes = Vec::new();
        let read =
            File::open(self.0.join(path)).and_then(|file| file.take(limit).read_to_end(&mut bytes));
        Ok(self.unless_missing(read)?.map(|_| bytes))
    }

    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault> {
        let copied =
            File::create(self.0.join(path)).and_then(|mut file| io::copy(content, &mut file));
        copied.map(drop).map_err(|error| self.fault(&error))
    }

    fn size(&mut self, path: &str) -> Result<Size, Fault> {
        match self.unless_missing(fs::metadata(self.0.join(path)))? {
            Some(metadata) if metadata.is_file() => Ok(Size::Of(metadata.len())),
            _ => Ok(Size::NoFile),
        }
    }

    fn list(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault> {
        let Some(entries) = self.unless_missing(fs::read_dir(self.0.join(folder)))? else {
            return Ok(Vec::new());
        };
        let mut listing = Vec::new();
        for entry in entries.flatten() {
            let kind = match entry.metadata() {
                Ok(metadata) if metadata.is_dir() => FileKind::Folder,
                Ok(metadata) if metadata.is_file() => FileKind::File {
                    length: metadata.len(),
                    is_public: true,
                },
                _ => FileKind::Other,
            };
            listing.push(ListedFile {
                name: entry.file_name().to_string_lossy().into_owned(),
                kind,
            });
        }
        Ok(listing)
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        fs::rename(self.0.join(from), self.0.join(to)).map_err(|error| self.fault(&error))
    }

    fn delete(&mut self, path: &str) -> Result<(), Fault> {
        self.unless_missing(fs::remove_file(self.0.join(path)))
            .map(drop)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        let _ = fs::create_dir_all(self.0.join(path));
        Ok(())
    }

    fn remove_folder(&mut self, path: &str) -> Result<(), Fault> {
        let _ = fs::remove_dir(self.0.join(path));
        Ok(())
    }
}
