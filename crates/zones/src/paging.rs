//! Whether JSON is only one page of a server's answer. Servers say so beside the list of features, each in
//! its own words: those of OGC API Features, WFS, ArcGIS, OData, HAL and the common web frameworks are known.

use crate::eurocae::json::{Json, Object};
use minstation_geometry::Error;

/// The members that may hold what a server says of its pages.
#[rustfmt::skip]
const CORNERS: [&str; 14] = [
    "links", "link", "meta", "metadata", "paging", "pagination", "page", "pageinfo", "pagemetadata", "cursor", "cursors",
    "context", "view", "properties",
];
const DEEPEST_CORNER: usize = 3;
/// How many features match, by the OGC's standards.
const MATCHES: [&str; 2] = ["numbermatched", "totalfeatures"];
/// Other counts. Some servers mean the page by them, so they cannot vouch for it.
#[rustfmt::skip]
const COUNTS: [&str; 10] = [
    "totalcount", "totalelements", "totalitems", "totalresults", "totalrecords", "recordstotal", "totalsize", "matched",
    "total", "count",
];
const PAGE_COUNTS: [&str; 5] = ["totalpages", "pagecount", "numberofpages", "lastpage", "pages"];
const SKIPPED: [&str; 3] = ["offset", "resultoffset", "skip"];
/// Flags which say that the server held features back.
const CUT_SHORT: [&str; 3] = ["exceededtransferlimit", "truncated", "istruncated"];
const HAS_MORE: [&str; 6] = ["hasmore", "hasnext", "hasnextpage", "hasprevious", "haspreviouspage", "more"];
/// What follows `next` or `previous` in the name of a link to another page.
#[rustfmt::skip]
const LINK_ENDS: [&str; 11] = [
    "", "page", "link", "url", "href", "pageurl", "token", "pagetoken", "cursor", "offset", "recordsurl",
];

/// Is `envelope` a JSON object which says that there are more features than the `sent` that came in it?
/// The features themselves may be left out of it.
///
/// ```
/// let envelope = r#"{"links": [{"rel": "next", "href": "items?offset=10"}]}"#;
/// assert!(minstation_zones::is_one_page(envelope, 10));
/// assert!(!minstation_zones::is_one_page(r#"{"numberMatched": 10}"#, 10));
/// ```
pub fn is_one_page(envelope: &str, sent: usize) -> bool {
    Json::each_in(envelope).map_while(Result::ok).any(|value| holds_back(&value.object(), sent))
}

/// The refusal of such a page.
pub fn only_a_page() -> Error {
    Error::invalid(
        "the document is one page of an answer: it says that its server sent only some of the features",
        "Download all of them at once, or ask the server for a smaller region. Or merge all pages into one list.",
    )
}

pub(crate) fn holds_back(envelope: &Object, sent: usize) -> bool {
    let mut signs = Signs { sent: sent as f64, ..Signs::default() };
    signs.gather(envelope, false, 0);
    // Some servers link to a next page whenever this one is full.
    signs.is_short || (signs.has_other_pages && !signs.has_all_matches)
}

#[derive(Default)]
struct Signs {
    sent: f64,
    is_short: bool,
    has_other_pages: bool,
    has_all_matches: bool,
}

impl Signs {
    /// `is_free_form` is for a collection's `properties`, where a word such as `total` may mean anything.
    fn gather(&mut self, members: &Object, is_free_form: bool, depth: usize) {
        for (key, value) in members.iter() {
            let key = plain(key);
            let is = |names: &[&str]| names.contains(&key.as_str());
            let number = value.number().unwrap_or(-1.0);
            let is_true = value.text().eq_ignore_ascii_case("true");
            self.is_short |= (is(&CUT_SHORT) && is_true) || (is(&MATCHES) && number > self.sent);
            self.has_all_matches |= is(&MATCHES) && number == self.sent;
            if is_free_form {
                continue;
            }
            self.is_short |= is(&COUNTS) && number > self.sent;
            self.has_other_pages |= (is(&HAS_MORE) && is_true)
                || (is(&PAGE_COUNTS) && number > 1.0)
                || (is(&SKIPPED) && number > 0.0)
                || (is(&["first", "last"]) && value.raw() == "false")
                || ((names_other_page(&key) || key == "continuationtoken") && leads_somewhere(value))
                || (key == "rel" && names_other_page(&plain(&value.text())) && members.get("href").is_some());
            if is(&CORNERS) && depth < DEEPEST_CORNER {
                value.each(|inner| self.gather(&inner.object(), key == "properties", depth + 1));
            }
        }
    }
}

/// In lower case, and without its marks or a prefix such as that of `@odata.nextLink` or `hydra:next`.
fn plain(key: &str) -> String {
    let last = key.rsplit([':', '.']).next().unwrap_or(key);
    last.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}

fn names_other_page(key: &str) -> bool {
    ["next", "previous", "prev"].iter().filter_map(|start| key.strip_prefix(start)).any(|end| LINK_ENDS.contains(&end))
}

fn leads_somewhere(link: Json) -> bool {
    if link.is_object() {
        return link.object().first().is_some();
    }
    !matches!(&*link.text(), "false" | "0" | "-1" | "[]")
}
