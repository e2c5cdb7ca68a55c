//! Writes a file whole or not at all, and only over one of its own kind.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::session::problem::{Cause, Problem};
use crate::session::scope::is_untouched;

pub enum Contents {
    /// One that `is_empty` has no definition and no assumption.
    Script {
        text: String,
        is_empty: bool,
    },
    Image(Vec<u8>),
}

/// `name` is the path as it was typed.
pub fn write_file(name: &str, path: &Path, contents: &Contents) -> Result<(), Problem> {
    let refused = |cause| Problem::Unwritable { file: name.into(), cause };
    let failed = |error| refused(Cause::Writing(error));
    // A link stays, and its target is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let old = path.symlink_metadata().ok();
    match (&old, contents) {
        (Some(old), _) if !old.is_file() => return Err(refused(Cause::NotPlain)),
        (Some(old), _) if old.permissions().readonly() => return Err(refused(Cause::ReadOnly)),
        (Some(_), Contents::Script { .. }) if !is_untouched(&path).map_err(failed)? => {
            return Err(Problem::NotOurs(name.into()));
        }
        (Some(_), Contents::Script { is_empty: true, .. }) if has_statements(&path).map_err(failed)? => {
            return Err(Problem::NothingToSave(name.into()));
        }
        (Some(old), Contents::Image(_)) if old.len() > 0 && !is_image(&path).map_err(failed)? => {
            return Err(Problem::NotAnImage(name.into()));
        }
        _ => {}
    }
    let bytes = match contents {
        Contents::Script { text, .. } => text.as_bytes(),
        Contents::Image(bytes) => bytes,
    };
    replace(&path, bytes, old.map(|old| old.permissions())).map_err(failed)
}

/// Whether a saved script has more than its heading and its convention.
fn has_statements(path: &Path) -> io::Result<bool> {
    Ok(fs::read_to_string(path)?.lines().count() > 2)
}

/// Whether the file has the signature of PNG, or is XML whose first element is `svg`.
fn is_image(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    fs::File::open(path)?.take(4096).read_to_end(&mut start)?;
    let text = String::from_utf8_lossy(&start);
    let tags = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('<').unwrap_or_default();
    let element = tags.split('<').find(|tag| !tag.starts_with(['?', '!']));
    let name = element.and_then(|tag| tag.split([' ', '\t', '\r', '\n', '/', '>']).next());
    Ok(start.starts_with(b"\x89PNG\r\n\x1a\n") || name == Some("svg"))
}

/// With no permissions to keep there was no file, and none that has appeared since is overwritten.
fn replace(path: &Path, contents: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    match permissions {
        Some(permissions) => file.as_file().set_permissions(permissions).and_then(|()| Ok(file.persist(path)?)),
        None => Ok(file.persist_noclobber(path)?),
    }
    .map(drop)
}
