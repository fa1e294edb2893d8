//! Unpacks zip, tar and gzip archives into a scratch folder, within a limit for all of a source.

use crate::failure::{Failure, Quoted, Result};
use crate::scratch::Scratch;
use flate2::read::MultiGzDecoder;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Component, Path, PathBuf};

const MOST_GIBIBYTES: u64 = 2;
const MOST_FILES: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Zip,
    Tar,
    Gzip,
}

/// What may still be unpacked.
pub struct Allowance {
    bytes: u64,
    files: usize,
}

impl Allowance {
    pub const FULL: Self = Self { bytes: MOST_GIBIBYTES << 30, files: MOST_FILES };

    /// The folder that the archive's files are now in.
    pub fn unpack(&mut self, archive: &Path, packing: Packing) -> Result<Scratch> {
        let folder = Scratch::new().map_err(no_room)?;
        let file = BufReader::new(File::open(archive).map_err(damaged)?);
        match packing {
            Packing::Gzip => {
                let is_named = |suffix: &str| archive.extension().is_some_and(|own| own.eq_ignore_ascii_case(suffix));
                let name = if is_named("gz") { archive.with_extension("") } else { archive.into() };
                let name = if is_named("tgz") { archive.with_extension("tar") } else { name };
                self.copy(MultiGzDecoder::new(file), Path::new(name.file_name().unwrap_or_default()), &folder)?;
            }
            Packing::Zip => {
                let mut zip = zip::ZipArchive::new(file).map_err(damaged)?;
                if zip.has_duplicate_names() {
                    return Err(twice("a name"));
                }
                if zip.len() > self.files || zip.decompressed_size() > Some(self.bytes.into()) {
                    return Err(too_large());
                }
                for index in 0..zip.len() {
                    let name = zip.name_for_index(index).and_then(|name| Some(name.ok()?.replace('\\', "/")));
                    let name = name.unwrap_or_else(|| format!("file {index}"));
                    let entry = zip.by_index(index).map_err(|cause| damaged(cause).within(&name))?;
                    if entry.is_symlink() {
                        return Err(linked(&name));
                    } else if !name.ends_with('/') {
                        self.copy(entry, Path::new(&name), &folder)?;
                    }
                }
            }
            Packing::Tar => {
                for entry in tar::Archive::new(file).entries().map_err(damaged)? {
                    let entry = entry.map_err(damaged)?;
                    let (kind, name) = (entry.header().entry_type(), entry.path().map_err(damaged)?.into_owned());
                    // A hard link's content is in the archive under another name.
                    if kind.is_symlink() {
                        return Err(linked(&name.to_string_lossy()));
                    } else if kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse() {
                        let size = entry.size();
                        if size > self.bytes {
                            return Err(too_large());
                        } else if self.copy(entry, &name, &folder)? < size {
                            return Err(damaged(format!("{} ends early", name.display())));
                        }
                    }
                }
            }
        }
        Ok(folder)
    }

    /// Whatever `name` says, the file stays inside the folder.
    fn copy(&mut self, content: impl Read, name: &Path, folder: &Scratch) -> Result<u64> {
        let inside: PathBuf = name.components().filter(|part| matches!(part, Component::Normal(_))).collect();
        self.files = self.files.checked_sub(1).ok_or_else(too_large)?;
        folder.folder(inside.parent().unwrap_or(&inside)).map_err(no_room)?;
        let mut file = File::create_new(folder.path().join(&inside)).map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => twice(Quoted(&inside.to_string_lossy())),
            _ => no_room(cause),
        })?;
        let size = io::copy(&mut content.take(self.bytes + 1), &mut file).map_err(|cause| match cause.kind() {
            io::ErrorKind::StorageFull => no_room(cause),
            _ => damaged(cause).within(inside.display()),
        })?;
        self.bytes = self.bytes.checked_sub(size).ok_or_else(too_large)?;
        Ok(size)
    }
}

const UNPACK: &str = "Unpack it yourself, and give the folder.";

fn too_large() -> Failure {
    Failure::new(format!("it unpacks to more than {MOST_GIBIBYTES} GiB or {MOST_FILES} files"), UNPACK)
}

fn twice(name: impl Display) -> Failure {
    Failure::new(format!("it holds {name} twice"), "Unpack it yourself, keep both files, and give the folder.")
}

fn linked(name: &str) -> Failure {
    Failure::new(format!("{name} in it is only a link to another file"), UNPACK)
}

fn damaged(cause: impl Display) -> Failure {
    let message = format!("the archive is damaged, cut short or locked with a password ({cause})");
    Failure::new(message, "Download it again, or unpack it yourself and give the folder.")
}

pub fn no_room(cause: io::Error) -> Failure {
    Failure::new(format!("a scratch file cannot be written: {cause}"), "Set TMPDIR to a folder that has room.")
}

#[cfg(test)]
mod tests {
    use super::*;
    use flate2::{Compression, write::GzEncoder};
    use std::io::Write;

    #[test]
    fn the_limit_holds_for_what_comes_out_of_all_archives_together() {
        let home = Scratch::new().unwrap();
        let archive = home.path().join("zeros.gz");
        let mut packer = GzEncoder::new(File::create(&archive).unwrap(), Compression::fast());
        packer.write_all(&[0; 1000]).unwrap();
        packer.finish().unwrap();
        let mut allowance = Allowance { bytes: 1999, files: 9 };
        let folder = allowance.unpack(&archive, Packing::Gzip).unwrap();
        assert_eq!(std::fs::read(folder.path().join("zeros")).unwrap(), [0; 1000]);
        assert_eq!(allowance.unpack(&archive, Packing::Gzip).err(), Some(too_large()));
    }
}
