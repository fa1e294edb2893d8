//! A layer's spatial index, built in one go. GDAL does that from 3.8 on. Earlier ones insert the boxes one by one,
//! which takes longer than writing the layer.
//!
//! The index is the R-tree extension of GeoPackage 1.2, <http://www.geopackage.org/spec120/#extension_rtree>.
//! SQLite keeps an R-tree in three plain tables, which are filled here:
//!
//! | table | row |
//! |---|---|
//! | `_node` | a node's number, and its bytes: the tree's depth if it is the root, its count of cells, and the cells |
//! | `_rowid` | a feature, and the leaf that has its cell |
//! | `_parent` | a node, and the node that has its cell |
//!
//! A cell is the number of a feature or a node, and the box round it. Each level is packed by sort-tile-recursive.

use minstation_geometry::metric::Bounds;
use std::fmt::Write;

/// The cells of a full node, and its bytes, in a database with pages of 2 kB or more.
const CELLS: usize = 51;
const NODE_BYTES: usize = 4 + 24 * CELLS;
const ROOT: u64 = 1;
/// The nodes that one statement inserts.
const BATCH: usize = 64;

#[derive(Clone, Copy)]
pub struct Cell {
    number: u64,
    /// West, east, south and north.
    sides: [f32; 4],
}

impl Cell {
    /// The box is rounded outwards.
    pub fn new(feature: u64, Bounds { min, max }: Bounds) -> Self {
        let down = |side: f64| if f64::from(side as f32) > side { (side as f32).next_down() } else { side as f32 };
        Self { number: feature, sides: [down(min.x), -down(-max.x), down(min.y), -down(-max.y)] }
    }

    fn round(number: u64, cells: &[Self]) -> Self {
        let union = |a: [f32; 4], b: [f32; 4]| [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])];
        Self { number, sides: cells.iter().map(|cell| cell.sides).reduce(union).unwrap_or_default() }
    }
}

/// Gives `execute` the statements that index the column `geom` of `table`, whose features have these `cells`.
pub fn build<E>(table: &str, mut cells: Vec<Cell>, mut execute: impl FnMut(&str) -> Result<(), E>) -> Result<(), E> {
    let tree = format!("rtree_{table}_geom");
    definitions(table, &tree).iter().try_for_each(|statement| execute(statement))?;
    let mut last_node = ROOT;
    let mut depth = 0;
    while !cells.is_empty() {
        let is_root = cells.len() <= CELLS;
        tile(&mut cells);
        let mut above = Vec::new();
        let mut owners = Vec::new();
        for batch in cells.chunks(BATCH * CELLS) {
            let mut rows = Vec::new();
            for own in batch.chunks(CELLS) {
                last_node += 1;
                let number = if is_root { ROOT } else { last_node };
                rows.push(format!("({number},x'{}')", node_in_hex(if is_root { depth } else { 0 }, own)));
                owners.extend(own.iter().map(|cell| (cell.number, number)));
                above.extend((!is_root).then(|| Cell::round(number, own)));
            }
            execute(&format!("INSERT OR REPLACE INTO {tree}_node VALUES {}", rows.join(",")))?;
        }
        owners.sort_unstable();
        let links = if depth == 0 { "rowid" } else { "parent" };
        for batch in owners.chunks(BATCH * CELLS) {
            let rows: Vec<String> = batch.iter().map(|(cell, node)| format!("({cell},{node})")).collect();
            execute(&format!("INSERT INTO {tree}_{links} VALUES {}", rows.join(",")))?;
        }
        cells = above;
        depth += 1;
    }
    Ok(())
}

/// Sorts the cells into strips from west to east, and each strip from south to north.
fn tile(cells: &mut [Cell]) {
    let by_middle = |side: usize| {
        let middle = move |cell: &Cell| cell.sides[side] + cell.sides[side + 1];
        move |a: &Cell, b: &Cell| middle(a).total_cmp(&middle(b))
    };
    let strip = CELLS * (cells.len().div_ceil(CELLS).isqrt() + 1);
    cells.sort_unstable_by(by_middle(0));
    cells.chunks_mut(strip).for_each(|own| own.sort_unstable_by(by_middle(2)));
}

fn node_in_hex(depth: u16, cells: &[Cell]) -> String {
    let mut hex = format!("{depth:04x}{:04x}", cells.len());
    for cell in cells {
        let [west, east, south, north] = cell.sides.map(f32::to_bits);
        write!(hex, "{:016x}{west:08x}{east:08x}{south:08x}{north:08x}", cell.number).expect("a string has room");
    }
    let padding = "0".repeat(2 * NODE_BYTES - hex.len());
    hex + &padding
}

/// The empty index, and the triggers that keep it up to date when a GIS edits the layer.
fn definitions(table: &str, tree: &str) -> Vec<String> {
    let is_drawn = "(NEW.geom NOTNULL AND NOT ST_IsEmpty(NEW.geom))";
    let is_blank = "(NEW.geom ISNULL OR ST_IsEmpty(NEW.geom))";
    let sides = "ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom), ST_MaxY(NEW.geom)";
    let add = format!("INSERT OR REPLACE INTO {tree} VALUES (NEW.fid, {sides});");
    let remove = format!("DELETE FROM {tree} WHERE id = OLD.fid;");
    let remove_both = format!("DELETE FROM {tree} WHERE id IN (OLD.fid, NEW.fid);");
    let trigger = |name: &str, event: &str, condition: &str, action: &str| {
        format!(r#"CREATE TRIGGER "{tree}_{name}" AFTER {event} ON "{table}" WHEN {condition} BEGIN {action} END"#)
    };
    vec![
        "CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, \
         definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))"
            .into(),
        format!(
            "INSERT INTO gpkg_extensions VALUES ('{table}', 'geom', 'gpkg_rtree_index', \
             'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')"
        ),
        format!(r#"CREATE VIRTUAL TABLE "{tree}" USING rtree(id, minx, maxx, miny, maxy)"#),
        trigger("insert", "INSERT", is_drawn, &add),
        trigger("update1", "UPDATE OF geom", &format!("OLD.fid = NEW.fid AND {is_drawn}"), &add),
        trigger("update2", "UPDATE OF geom", &format!("OLD.fid = NEW.fid AND {is_blank}"), &remove),
        trigger("update3", "UPDATE", &format!("OLD.fid != NEW.fid AND {is_drawn}"), &format!("{remove} {add}")),
        trigger("update4", "UPDATE", &format!("OLD.fid != NEW.fid AND {is_blank}"), &remove_both),
        trigger("delete", "DELETE", "OLD.geom NOT NULL", &remove),
    ]
}
