//! The Z of each vertex, which a [`Figure`](super::figure::Figure) leaves out.

use geozero::{CoordDimensions, GeomProcessor, wkb};

/// The Z of each vertex, in order, or nothing if there is no Z. `bytes` are EWKB that has been read
/// as a [`Figure`](super::figure::Figure), which checks its size and its depth.
pub fn heights(bytes: &[u8]) -> Vec<f64> {
    let mut heights = Heights(Vec::new());
    wkb::process_ewkb_geom(&mut &bytes[..], &mut heights).map_or(Vec::new(), |()| heights.0)
}

struct Heights(Vec<f64>);

impl GeomProcessor for Heights {
    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xyz()
    }

    fn coordinate(
        &mut self,
        x: f64,
        _: f64,
        z: Option<f64>,
        _: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        _: usize,
    ) -> geozero::error::Result<()> {
        // An empty member of a multipoint comes as NaN.
        if !x.is_nan() {
            self.0.extend(z);
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> geozero::error::Result<()> {
        Ok(())
    }
}
