//! The models that DJI's WPML lists, under `wpml:droneInfo` and `wpml:payloadInfo`.

use minstation_geometry::{Error, Quoted, Result, Term};

#[derive(Clone, Copy, Debug)]
pub struct Aircraft {
    name: &'static str,
    pub drone: u16,
    pub variant: u16,
    pub payload: u16,
}

/// The first two take any of several cameras, and the format wants one named: that is the H20.
const MODELS: [Aircraft; 9] = [
    Aircraft { name: "M300 RTK", drone: 60, variant: 0, payload: 42 },
    Aircraft { name: "M350 RTK", drone: 89, variant: 0, payload: 42 },
    Aircraft { name: "M30", drone: 67, variant: 0, payload: 52 },
    Aircraft { name: "M30T", drone: 67, variant: 1, payload: 53 },
    Aircraft { name: "M3E", drone: 77, variant: 0, payload: 66 },
    Aircraft { name: "M3T", drone: 77, variant: 1, payload: 67 },
    Aircraft { name: "M3M", drone: 77, variant: 2, payload: 68 },
    Aircraft { name: "M3D", drone: 91, variant: 0, payload: 80 },
    Aircraft { name: "M3TD", drone: 91, variant: 1, payload: 81 },
];

impl Aircraft {
    /// Letter case, spaces and the "RTK" do not matter.
    pub fn named(name: &str) -> Result<Self> {
        let plain = |name: &str| name.to_ascii_uppercase().replace(' ', "").trim_end_matches("RTK").to_owned();
        let wanted = plain(name);
        let model = MODELS.into_iter().find(|model| plain(model.name) == wanted);
        model.ok_or_else(|| refusal(&format!("the aircraft {} is not", Quoted(name))))
    }

    pub fn missing() -> Error {
        refusal("the format dji needs an aircraft, which is")
    }
}

fn refusal(start: &str) -> Error {
    Error::invalid(format!("{start} one of {}", MODELS.map(|model| model.name).join(", ")), Term::NameAircraft)
}
