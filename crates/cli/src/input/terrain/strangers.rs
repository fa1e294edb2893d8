//! Keeps a file that came in a folder or an archive from making GDAL open other files, or a URL.

use crate::failure::{Failure, Quoted, Result};
use gdal::{Dataset, Metadata};
use regex::Regex;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path};

/// GDAL's drivers of formats that hold their own cells.
#[rustfmt::skip]
pub const SELF_CONTAINED: &[&str] = &[
    "GTiff", "SRTMHGT", "DTED", "USGSDEM", "AAIGrid", "GRASSASCIIGrid", "XYZ", "EHdr", "ENVI", "HFA", "AIG", "BT", "GSAG",
    "GSBG", "GS7BG", "SAGA", "RST", "RRASTER", "JDEM", "ZMap", "SIGDEM", "ACE2", "HF2", "Terragen", "Leveller", "NWT_GRD",
    "netCDF", "GMT", "BAG", "GPKG", "JP2OpenJPEG", "PNG", "JPEG",
];
/// As much of a VRT is looked at.
const LONGEST_VRT: u64 = 64 << 20;
const NAME_IT: &str = "If you trust it, give --terrain that very file, unpacked.";

fn start(path: &Path, length: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    // What cannot be read is reported when GDAL opens it.
    File::open(path).and_then(|file| file.take(length).read_to_end(&mut bytes)).ok();
    bytes
}

/// Does it start as an ASCII grid does? Those are published under any name.
pub fn is_ascii_grid(path: &Path) -> bool {
    path.is_file() && start(path, 5).eq_ignore_ascii_case(b"ncols")
}

pub fn is_vrt(path: &Path) -> bool {
    path.is_file() && String::from_utf8_lossy(&start(path, 1024)).contains("<VRTDataset")
}

/// Passes a VRT that only lays the files beside it side by side. They are read without it.
pub fn check_mosaic(path: &Path) -> Result<()> {
    let text = String::from_utf8_lossy(&start(path, LONGEST_VRT)).into_owned();
    let pattern = |pattern| Regex::new(pattern).expect("the pattern is valid");
    for source in pattern(r"(?i)<Source(?:Filename|Dataset)[^>]*>([^<]*)").captures_iter(&text) {
        let name = Path::new(source[1].trim());
        let is_inside = name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        if !(is_inside && path.with_file_name("").join(name).exists()) {
            return Err(Failure::new(
                format!("it is a VRT of {}, which you did not name", Quoted(&source[1])),
                NAME_IT,
            ));
        }
    }
    if pattern(r"(?i)<(Scale|Offset|UnitType|LUT|Exponent|PixelFunction|Kernel)").is_match(&text) {
        return Err(Failure::new("it is a VRT that changes the values of other files", NAME_IT));
    }
    Ok(())
}

/// GDAL opens a raster's mask and overviews with whichever driver takes them.
pub fn check_sidecar(path: &Path) -> Result<()> {
    let is_sidecar =
        path.extension().is_some_and(|own| ["msk", "ovr"].iter().any(|kind| own.eq_ignore_ascii_case(kind)));
    let is_tiff = || matches!(start(path, 4)[..], [b'I', b'I', 42 | 43, 0] | [b'M', b'M', 0, 42 | 43]);
    // GDAL takes a name that holds a tag for a VRT.
    if is_sidecar && (!is_tiff() || path.to_string_lossy().contains('<')) {
        return Err(Failure::new(
            "it is a mask or an overview that is no TIFF, and may name other files",
            "Remove it.",
        ));
    }
    Ok(())
}

pub fn check_overviews(dataset: &Dataset) -> Result<()> {
    dataset.metadata_item("OVERVIEW_FILE", "OVERVIEWS").map_or(Ok(()), |other| {
        Err(Failure::new(format!("it has its overviews in {}, which you did not name", Quoted(&other)), NAME_IT))
    })
}
