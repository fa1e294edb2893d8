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

use page::Page;
use std::path::PathBuf;

fn figures() -> minstation_geometry::Result<[(&'static str, Page); 5]> {
    Ok([
        ("frontier.svg", hops::frontier()?),
        ("trimming.svg", hops::trimming()?),
        ("funnel.svg", funnel::draw()?),
        ("wave.svg", wave::draw()?),
        ("lookouts.svg", lookouts::draw()?),
    ])
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: figures FOLDER")?);
    std::fs::create_dir_all(&folder)?;
    for (name, page) in figures()? {
        std::fs::write(folder.join(name), page.finish())?;
    }
    Ok(())
}

#[test]
fn the_manual_shows_what_the_engine_draws() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../docs/figures");
    for (name, page) in figures().unwrap() {
        assert!(std::fs::read_to_string(folder.join(name)).unwrap() == page.finish(), "{name} needs `make figures`");
    }
}
