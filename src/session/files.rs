//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::problem::Problem;

/// Replaces what is there only if it is a plain file that `may_replace` accepts. `name` is the path as it was typed.
pub(super) fn write(
    name: &str,
    path: &Path,
    contents: &[u8],
    may_replace: impl FnOnce(&Path) -> io::Result<bool>,
) -> Result<(), Problem> {
    let refused = |cause: &str| Problem::Unwritable { file: name.into(), cause: cause.into() };
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => refused("there is no such folder"),
        kind => refused(&kind.to_string()),
    };
    // A link stays, and its target is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let old = path.symlink_metadata().ok();
    match &old {
        Some(old) if !old.is_file() => return Err(refused("it is not a plain file")),
        Some(old) if old.permissions().readonly() => return Err(refused("it is read-only")),
        Some(_) if !may_replace(&path).map_err(failed)? => return Err(Problem::NotOurs(name.into())),
        _ => {}
    }
    replace(&path, contents, old.map(|old| old.permissions())).map_err(failed)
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
