//! The models that DJI's WPML lists, under `wpml:droneInfo` and `wpml:payloadInfo`.

use minstation_geometry::{Error, Quoted, Result, Term};

#[derive(Clone, Copy, Debug)]
pub struct Aircraft {
    name: &'static str,
    pub drone: u16,
    pub variant: u16,
    pub payload: u16,
    /// The degrees to either side that the gimbal is relied on to turn. For more, the whole aircraft turns.
    pub pan: f64,
}

/// The first three take any of several cameras, and the format wants one named: the H20, or on the M400 the H30.
const MODELS: [Aircraft; 15] = [
    Aircraft { name: "M300 RTK", drone: 60, variant: 0, payload: 42, pan: 180.0 },
    Aircraft { name: "M350 RTK", drone: 89, variant: 0, payload: 42, pan: 180.0 },
    Aircraft { name: "M400", drone: 103, variant: 0, payload: 82, pan: 180.0 },
    Aircraft { name: "M400 H30T", drone: 103, variant: 0, payload: 83, pan: 180.0 },
    Aircraft { name: "M30", drone: 67, variant: 0, payload: 52, pan: 90.0 },
    Aircraft { name: "M30T", drone: 67, variant: 1, payload: 53, pan: 90.0 },
    Aircraft { name: "M3E", drone: 77, variant: 0, payload: 66, pan: 0.0 },
    Aircraft { name: "M3T", drone: 77, variant: 1, payload: 67, pan: 0.0 },
    Aircraft { name: "M3M", drone: 77, variant: 2, payload: 68, pan: 0.0 },
    Aircraft { name: "M3D", drone: 91, variant: 0, payload: 80, pan: 0.0 },
    Aircraft { name: "M3TD", drone: 91, variant: 1, payload: 81, pan: 0.0 },
    Aircraft { name: "M4E", drone: 99, variant: 0, payload: 88, pan: 0.0 },
    Aircraft { name: "M4T", drone: 99, variant: 1, payload: 89, pan: 0.0 },
    Aircraft { name: "M4D", drone: 100, variant: 0, payload: 98, pan: 0.0 },
    Aircraft { name: "M4TD", drone: 100, variant: 1, payload: 99, pan: 0.0 },
];

impl Aircraft {
    /// Letter case, spaces and the "RTK" do not matter.
    pub fn named(name: &str) -> Result<Self> {
        let plain = |name: &str| name.to_ascii_uppercase().replace(' ', "").trim_end_matches("RTK").to_owned();
        let wanted = plain(name);
        let model = MODELS.into_iter().find(|model| plain(model.name) == wanted);
        model.ok_or_else(|| refusal(&format!("the aircraft {} is not", Quoted(name))))
    }

    /// Must a photo name the lens that takes it? WPML asks that of the M30 and the M3D, with their variants.
    pub fn needs_lens(&self) -> bool {
        ["M30", "M30T", "M3D", "M3TD"].contains(&self.name)
    }

    pub fn missing() -> Error {
        refusal("the format dji needs an aircraft, which is")
    }
}

fn refusal(start: &str) -> Error {
    Error::invalid(format!("{start} one of {}", MODELS.map(|model| model.name).join(", ")), Term::NameAircraft)
}
