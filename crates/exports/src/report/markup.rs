//! HTML and XML in which text stays text. [`Markup`] is made only from a template in our source, and every value
//! that fills it is escaped unless it is `Markup` itself.
//!
//! The result is ASCII, so it survives any encoding of a database, a client or a mail.

use std::fmt::{self, Display, Write};

/// Like `format!`, with each value escaped. A template cannot name a variable, since that would pass the escaping by.
macro_rules! markup {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::report::markup::Markup::trusted(
            format!(concat!($template) $(, $crate::report::markup::Escaped(&$value))*)
        )
    };
}

#[derive(Clone, Default)]
pub(super) struct Markup(String);

impl Markup {
    /// For [`markup!`], and for the page's own styles and scripts.
    pub fn trusted(source: String) -> Self {
        Self(source)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_string(self) -> String {
        self.0
    }
}

impl FromIterator<Markup> for Markup {
    fn from_iter<I: IntoIterator<Item = Markup>>(parts: I) -> Self {
        let parts = parts.into_iter().inspect(|_| minstation_geometry::interrupt::check());
        Self(parts.map(|part| part.0).collect())
    }
}

/// What may fill a template, between tags or in a quoted attribute.
pub(crate) trait Content {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

pub(crate) struct Escaped<'a, T: ?Sized>(pub &'a T);

impl<T: Content + ?Sized> Display for Escaped<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f)
    }
}

impl Content for Markup {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Content for str {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // Google Earth fills in what looks like `$[name]`.
            '"' | '\'' | '$' | '\n' => write!(f, "&#{};", u32::from(letter)),
            ' '..='~' => f.write_char(letter),
            // XML holds no control codes, and an override of direction would turn the text after it round.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => f.write_char(' '),
            _ if letter.is_control() => f.write_char(' '),
            _ => write!(f, "&#{};", u32::from(letter)),
        })
    }
}

impl Content for String {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().write(f)
    }
}

impl Content for usize {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Content for f64 {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<T: Content> Content for Option<T> {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ref().map_or(Ok(()), |content| content.write(f))
    }
}

impl<T: Content + ?Sized> Content for &T {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::write(self, f)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_is_escaped_once_and_markup_never() {
        let cell = markup!(r#"<td title="{0}">{0}</td>"#, "</td>\"'&\0\u{202e}\u{e5}");
        let escaped = "&lt;/td&gt;&#34;&#39;&amp;  &#229;";
        let row = markup!("<tr>{}{}{:.1}</tr>", cell, None::<&str>, 0.26);
        assert_eq!(row.into_string(), format!(r#"<tr><td title="{escaped}">{escaped}</td>0.3</tr>"#));
    }
}
