//! Closed intervals of numbers, and the share of a segment that is near another.

use minstation_geometry::Coord;

/// From one position of a flight to a later one. A position is the index of an edge, plus a share of that edge.
pub type Span = [f64; 2];

/// In order, with those that touch joined.
pub fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let touches = next[0] <= kept[1];
        if touches {
            kept[1] = kept[1].max(next[1]);
        }
        touches
    });
    spans
}

/// Adds spans that come later to some merged ones. Past a million, the last takes in all the rest.
pub fn append(merged: &mut Vec<Span>, later: impl Iterator<Item = Span>) {
    const MOST: usize = 1 << 20;
    for span in later {
        let is_full = merged.len() >= MOST;
        match merged.last_mut() {
            Some(last) if is_full || span[0] <= last[1] => last[1] = last[1].max(span[1]),
            _ => merged.push(span),
        }
    }
}

/// Those of some merged spans that `span` meets.
pub fn overlapping(merged: &[Span], span: Span) -> &[Span] {
    let rest = &merged[merged.partition_point(|own| own[1] < span[0])..];
    &rest[..rest.partition_point(|own| own[0] <= span[1])]
}

/// What two lists of merged spans share.
pub fn common(first: &[Span], second: &[Span]) -> Vec<Span> {
    let within =
        |&span: &Span| overlapping(second, span).iter().map(move |own| [own[0].max(span[0]), own[1].min(span[1])]);
    first.iter().flat_map(within).collect()
}

/// What some merged spans leave of 0 to 1.
pub fn gaps(merged: &[Span]) -> impl Iterator<Item = Span> {
    let starts = [0.0].into_iter().chain(merged.iter().map(|span| span[1]));
    let ends = merged.iter().map(|span| span[0]).chain([1.0]);
    starts.zip(ends).filter(|(start, end)| start < end).map(Span::from)
}

pub fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

/// Positive if `b` points to the left of `a`.
pub fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The shares of `segment` that are within `radius` of `edge`. That area is convex: two discs, and the strip between them.
pub fn near(segment: [Coord; 2], edge: [Coord; 2], radius: f64) -> Option<Span> {
    let onward = segment[1] - segment[0];
    let discs = edge.map(|centre| in_disc(segment[0] - centre, onward, radius));
    let along = edge[1] - edge[0];
    let length = dot(along, along).sqrt();
    let start = segment[0] - edge[0];
    let strip = (length > 0.0).then(|| {
        let beside = between(cross(along, start) / length, cross(along, onward) / length, [-radius, radius])?;
        let abreast = between(dot(along, start) / length, dot(along, onward) / length, [0.0, length])?;
        shared(beside, abreast)
    });
    let parts = discs.into_iter().chain(strip).flatten().filter_map(|part| shared(part, [0.0, 1.0]));
    parts.reduce(|all, part| [all[0].min(part[0]), all[1].max(part[1])])
}

fn shared(a: Span, b: Span) -> Option<Span> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|span| span[0] <= span[1])
}

/// The shares at which `start + share * rate` is within `limits`.
fn between(start: f64, rate: f64, limits: Span) -> Option<Span> {
    if rate == 0.0 {
        return (limits[0] <= start && start <= limits[1]).then_some([0.0, 1.0]);
    }
    let [a, b] = limits.map(|limit| (limit - start) / rate);
    Some([a.min(b), a.max(b)])
}

/// The shares at which `start + share * onward` is within `radius` of the origin.
fn in_disc(start: Coord, onward: Coord, radius: f64) -> Option<Span> {
    let length = dot(onward, onward).sqrt();
    if length == 0.0 {
        return (dot(start, start).sqrt() <= radius).then_some([0.0, 1.0]);
    }
    let aside = (cross(onward, start) / length).abs();
    let half_chord = (aside <= radius).then(|| ((radius - aside) * (radius + aside)).sqrt())?;
    between(dot(onward, start) / length, length, [-half_chord, half_chord])
}
