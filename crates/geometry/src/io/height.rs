//! The Z of a point, which a [`Figure`](super::figure::Figure) leaves out.

use geozero::{CoordDimensions, GeomProcessor, wkb};

/// None if the point in these EWKB bytes has no Z.
pub(crate) fn height(bytes: &[u8]) -> Option<f64> {
    let mut height = Height(None);
    wkb::process_ewkb_geom(&mut &bytes[..], &mut height).ok().and(height.0)
}

struct Height(Option<f64>);

impl GeomProcessor for Height {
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
            self.0 = z;
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> geozero::error::Result<()> {
        Ok(())
    }
}
