//! Writes a file whole or not at all, and only over one that this program wrote.

use crate::plot::is_own_picture;
use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::session::problem::{Cause, Problem};
use crate::session::scope::is_untouched;

/// In bytes. No more of a file is read to see whose it is.
const LARGEST_PICTURE: u64 = 64 << 20;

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
        (Some(old), Contents::Image(_)) if old.len() > 0 && !is_picture(&path).map_err(failed)? => {
            return Err(Problem::NotOurPicture(name.into()));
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

/// Whether the file is just as `plot` left it.
fn is_picture(path: &Path) -> io::Result<bool> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(LARGEST_PICTURE).read_to_end(&mut bytes)?;
    Ok(is_own_picture(&bytes))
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
