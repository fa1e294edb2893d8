//! EUROCAE ED-269 and ED-318. ED-318 follows the schema at <https://github.com/UASGeoZones/ED-318>.
//!
//! Publishers mix the two, and put ED-269's members into GeoJSON in several ways. So there is one reader, which
//! looks for each thing in every place where it has been seen.

mod coordinates;
pub(crate) mod json;
mod layer;
mod scan;
mod system;
mod volumes;

use crate::doubt::{Doubts, Excerpt};
use crate::encoding::is_padding;
use crate::reading::{Heading, Reading, label};
use crate::{FORMATS, MAX_NESTING, Period, only_a_page, paging, unknown_format};
use json::{Json, Object};
use minstation_geometry::{Error, Result, interrupt};
use scan::Scan;

/// The members that hold a document's zones, or a further wrapping of them.
#[rustfmt::skip]
const LISTS: [&str; 11] = [
    "features", "UASZoneList", "UASZoneVersion", "UASZones", "ZoneList", "zones", "geozones", "data", "items", "results",
    "content",
];
/// The most members of one object. The formats have about twenty.
const MAX_MEMBERS: usize = 10_000;
const RESTRICTIONS: [&str; 5] = ["PROHIBITED", "REQ_AUTHORIZATION", "CONDITIONAL", "NO_RESTRICTION", "USPACE"];

pub(crate) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|&c| !is_padding(c));
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), None | Some('{' | '[' | ']')))
}

pub(crate) fn is_document(text: &str) -> bool {
    Scan::of(text).has_zones
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<()> {
    let scan = Scan::of(text);
    if scan.nesting > MAX_NESTING {
        return Err(Error::limit(format!("the document is nested more than {MAX_NESTING} deep"), FORMATS));
    }
    if scan.members > MAX_MEMBERS {
        return Err(Error::limit(format!("an object of the document has more than {MAX_MEMBERS} members"), FORMATS));
    }
    // A list with nothing in it is what an authority publishes on a day with no zones.
    if !scan.has_zones && scan.has_outlines {
        return Err(unknown_format());
    }
    let mut finder = ZoneFinder { reading, unread: text, line: 1, zones: 0, has_zones: scan.has_zones };
    // Files may have been joined, or have a zone on each line.
    for value in Json::each_in(text.trim_end_matches(is_padding)) {
        let value = value.map_err(|cause| {
            Error::invalid(
                format!("the document is not valid JSON: {cause}"),
                format!("Download it again, or mend it there. {FORMATS}"),
            )
        })?;
        finder.visit(value)?;
    }
    Ok(())
}

/// Goes through the zones in the order of the file.
struct ZoneFinder<'a, 'r> {
    reading: &'a mut Reading<'r>,
    /// The text from the last zone on, and the line that it starts on.
    unread: &'a str,
    line: usize,
    zones: usize,
    has_zones: bool,
}

impl<'a> ZoneFinder<'a, '_> {
    fn visit(&mut self, value: Json<'a>) -> Result<()> {
        interrupt::check();
        if value.is_array() {
            return value.try_each(|element| self.visit(element));
        }
        let object = value.object();
        let is_zone = object.all(&["geometry", "geometries"]).next().is_some()
            || object.get("type").is_some_and(|kind| kind.text() == "Feature");
        let holds_zones = |&(key, member): &(&str, Json)| {
            let is = |name: &&str| key.eq_ignore_ascii_case(name);
            let is_list = LISTS.iter().any(is) && object.get("restriction").is_none();
            // A server may wrap its zones in a member of any name.
            let wraps_zones = || !is(&"properties") && Scan::of(member.raw()).wraps_zones();
            !is_zone && (member.is_array() || member.is_object()) && (is_list || wraps_zones())
        };
        let lists: Vec<Json> = object.iter().filter(holds_zones).map(|(_, list)| list).collect();
        if lists.is_empty() {
            return if self.has_zones { self.zone(value, &object) } else { Err(unknown_format()) };
        }
        if let Some(name) = system::foreign(&object) {
            return Err(Error::invalid(
                format!(
                    "the document is in the coordinate system {}, and its format allows only WGS 84",
                    Excerpt(&name)
                ),
                "Download it in WGS 84 (EPSG:4326), or convert it.",
            ));
        }
        let before = self.zones;
        lists.into_iter().try_for_each(|list| self.visit(list))?;
        if paging::holds_back(&object, self.zones - before) { Err(only_a_page()) } else { Ok(()) }
    }

    fn zone(&mut self, value: Json<'a>, feature: &Object<'a>) -> Result<()> {
        let (passed, unread) = self.unread.split_at(value.offset_in(self.unread));
        (self.unread, self.zones) = (unread, self.zones + 1);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();

        let properties = feature.get("properties").map(Json::object).unwrap_or_default();
        let properties = properties.get("UASZone").map(Json::object).unwrap_or_default().followed_by(properties);
        let member = |key: &str| properties.get(key).or_else(|| feature.get(key));
        let mut doubts = Doubts::default();
        let heading = Heading {
            id: ["identifier", "zoneId", "id"].into_iter().filter_map(member).find_map(|id| label(&id.text())),
            name: member("name").and_then(name),
            restriction: restriction(member("restriction").or(member("type")), &mut doubts).into(),
            during: periods(member("applicability").into_iter().chain(member("limitedApplicability")), &mut doubts),
            line: self.line,
            number: Some(self.zones),
        };
        let volumes = volumes::of(feature, &properties, &mut self.reading.vertices, &mut doubts);
        self.reading.add(heading, volumes, doubts)
    }
}

/// Of names in several languages, the English one or else the first.
fn name(names: Json) -> Option<String> {
    let (mut first, mut english) = (None, None);
    names.each(|name| {
        let versions = name.object();
        let text = if name.is_object() {
            versions.get("text").or(versions.get("en")).or(versions.first())
        } else {
            Some(name)
        };
        let text = text.and_then(|text| label(&text.text()));
        let language = versions.get("lang").map(|tag| tag.text().to_ascii_lowercase()).unwrap_or_default();
        let slot =
            if matches!(language.split(['-', '_']).next(), Some("en" | "eng")) { &mut english } else { &mut first };
        *slot = slot.take().or(text);
    });
    english.or(first)
}

fn restriction(stated: Option<Json>, doubts: &mut Doubts) -> &'static str {
    let stated = stated.map(Json::text).unwrap_or_default();
    known_restriction(&stated).unwrap_or_else(|| {
        // With no restriction stated, the member "type" is GeoJSON's own, or ED-269's for a variant.
        if ["", "Feature", "COMMON", "CUSTOMIZED"].contains(&&*stated) {
            doubts.add("it states no restriction, so it is PROHIBITED");
        } else {
            doubts.add(format!("its restriction {} is not known, so it is PROHIBITED", Excerpt(&stated)));
        }
        "PROHIBITED"
    })
}

fn known_restriction(text: &str) -> Option<&'static str> {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let capitals = text.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_uppercase());
        // British spelling has an S for the Z.
        capitals.map(|letter| if letter == b'Z' { b'S' } else { letter })
    }
    RESTRICTIONS.into_iter().find(|known| letters(known).eq(letters(text)))
}

/// A daily schedule is not read, so a zone holds for all of each period.
fn periods<'a>(lists: impl Iterator<Item = Json<'a>>, doubts: &mut Doubts) -> Vec<Period> {
    let mut periods = Vec::new();
    let mut add = |stated: Json| {
        let period = stated.object();
        let text = |key| period.get(key).map(Json::text).unwrap_or_default();
        if !stated.is_object() {
            doubts.add(format!("its period {} cannot be read, so it always holds", Excerpt(&stated.text())));
        }
        let is_permanent = text("permanent").starts_with(['Y', 'y', 'T', 't', '1']);
        let next = if is_permanent {
            Period::ALWAYS
        } else {
            Period::between(&text("startDateTime"), &text("endDateTime"), doubts)
        };
        if periods.last() != Some(&next) {
            periods.push(next);
        }
    };
    lists.for_each(|list| list.each(&mut add));
    periods
}
