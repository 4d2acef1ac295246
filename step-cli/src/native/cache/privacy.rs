//! Whoever can write to the cache chooses what the user runs, so nobody else may.

use std::fs;
use std::path::Path;

use anyhow::Result;

#[cfg(unix)]
pub fn create_or_verify(folder: &Path) -> Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    use anyhow::ensure;

    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let (metadata, name) = (fs::metadata(folder)?, folder.display());
    ensure!(metadata.uid() == rustix::process::geteuid().as_raw(), "`{name}` belongs to another user");
    ensure!(metadata.mode() & 0o022 == 0, "other users can write to `{name}`; `chmod 700` makes it private");
    Ok(())
}

/// A new folder inherits the access rules of the user's cache folder, which is private.
#[cfg(not(unix))]
pub fn create_or_verify(folder: &Path) -> Result<()> {
    Ok(fs::create_dir_all(folder)?)
}
