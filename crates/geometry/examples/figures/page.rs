//! A page of SVG 1.1. It paints its own sea, so it reads alike on light and dark backgrounds.

use minstation_geometry::Coord;

pub const WIDTH: i32 = 600;
pub const INK: &str = "#1c2833";
pub const GREY: &str = "#5d6d7e";
pub const RED: &str = "#c8372d";
pub const BLUE: &str = "#1f5fa8";
pub const AMBER: &str = "#e69f00";
const SEA: &str = "#d6e9f5";

#[derive(Clone, Copy)]
pub enum Pen {
    Bold(&'static str),
    Thin(&'static str),
    Dashed(&'static str),
    /// A see-through band of this width.
    Band(&'static str, f64),
    /// A see-through area.
    Tint(&'static str),
    Mesh,
    Land,
    Obstacle,
}

impl Pen {
    fn attributes(self) -> String {
        match self {
            Self::Bold(colour) => format!(r#"stroke="{colour}" stroke-width="2.4""#),
            Self::Thin(colour) => format!(r#"stroke="{colour}" stroke-width="0.8" opacity="0.7""#),
            Self::Dashed(colour) => format!(r#"stroke="{colour}" stroke-width="1.6" stroke-dasharray="5 5""#),
            Self::Band(colour, width) => format!(r#"stroke="{colour}" stroke-width="{width}" opacity="0.3""#),
            Self::Tint(colour) => format!(r#"fill="{colour}" opacity="0.3""#),
            Self::Mesh => r#"stroke="white" stroke-width="1.2""#.into(),
            Self::Land => r##"fill="#f3eedd" stroke="#8b8468" stroke-width="1.2""##.into(),
            Self::Obstacle => format!(r##"fill="#aeb4bb" stroke="{GREY}" stroke-width="1.2""##),
        }
    }
}

pub struct Page {
    title: &'static str,
    width: i32,
    height: i32,
    body: String,
}

impl Page {
    pub fn new(title: &'static str, width: i32, height: i32) -> Self {
        Self { title, width, height, body: format!("<rect width=\"{width}\" height=\"{height}\" fill=\"{SEA}\"/>\n") }
    }

    /// Two panels on one page, which takes the first one's title.
    pub fn pair(left: Self, right: Self) -> Self {
        let panel = |page: &Self, x: i32| {
            format!("<svg x=\"{x}\" width=\"{}\" height=\"{}\">\n{}</svg>\n", page.width, page.height, page.body)
        };
        Self { width: WIDTH, body: panel(&left, 0) + &panel(&right, WIDTH - right.width), ..left }
    }

    pub fn line(&mut self, pen: Pen, line: &[Coord]) {
        self.lines(pen, [line]);
    }

    pub fn lines(&mut self, pen: Pen, lines: impl IntoIterator<Item = impl AsRef<[Coord]>>) {
        let close = if matches!(pen, Pen::Tint(_) | Pen::Land | Pen::Obstacle) { "z" } else { "" };
        let data = |line: &[Coord]| {
            let numbers: Vec<String> = line.iter().flat_map(|&point| self.place(point)).collect();
            format!("M{}{close}", numbers.join(" "))
        };
        let data: String = lines.into_iter().map(|line| data(line.as_ref())).collect();
        self.body += &format!("<path {} d=\"{data}\"/>\n", pen.attributes());
    }

    pub fn dot(&mut self, colour: &str, point: Coord) {
        let [x, y] = self.place(point);
        self.body += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"4.5\" fill=\"{colour}\" stroke=\"white\"/>\n");
    }

    /// Text that is centred `right` and `up` of a point. It must hold no markup.
    pub fn label(&mut self, colour: &str, point: Coord, [right, up]: [i32; 2], text: &str) {
        let [x, y] = self.place(point + Coord { x: right.into(), y: (up - 5).into() });
        self.body += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\">{text}</text>\n");
    }

    pub fn finish(self) -> String {
        let Self { title, width, height, body } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" version=\"1.1\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\" \
             font-family=\"sans-serif\" font-size=\"14\" text-anchor=\"middle\">\n<title>{title}</title>\n{body}</svg>\n"
        )
    }

    /// To a tenth of a pixel, which hides the last digits of the engine. Adding zero turns -0 into 0.
    fn place(&self, point: Coord) -> [String; 2] {
        [point.x, f64::from(self.height) - point.y].map(|value| ((10.0 * value).round() / 10.0 + 0.0).to_string())
    }
}
