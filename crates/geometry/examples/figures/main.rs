//! Draws the figures of docs/method.md into the folder that it is given.
//!
//! Only the land, the obstacle, the ranges and a few points to start from are written here. The
//! engine finds all else, and each figure asserts what its caption says.

mod funnel;
mod hops;
mod lookouts;
mod page;
mod scene;
mod wave;

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: figures FOLDER")?);
    std::fs::create_dir_all(&folder)?;
    for (name, page) in [
        ("frontier", hops::frontier()?),
        ("trimming", hops::trimming()?),
        ("funnel", funnel::draw()?),
        ("wave", wave::draw()?),
        ("lookouts", lookouts::draw()?),
    ] {
        std::fs::write(folder.join(name).with_extension("svg"), page.finish())?;
    }
    Ok(())
}
