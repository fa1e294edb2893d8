"""Text in any encoding.

Geometry is written in ASCII, and no attribute is used. So a legacy encoding need not be the right
one: it only has to leave the file's syntax whole.
"""

import codecs
import re

MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32")]
MARKS += [(codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")]


def unicode_text(data: bytes) -> str | None:
    """The text, if it is in one of Unicode's encodings."""
    encoding = next((encoding for mark, encoding in MARKS if data.startswith(mark)), None)
    if encoding is None and 5 * data[:200].count(0) > len(data[:200]):
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    if encoding:
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return None


def any_text(data: bytes) -> str:
    return unicode_text(data) or data.removeprefix(codecs.BOM_UTF8).decode("latin-1")


def xml_text(data: bytes) -> str:
    """The text, declared as UTF-8."""
    return re.sub(r"""\A(<\?xml[^>]*encoding\s*=\s*["'])[^"']*""", r"\1UTF-8", any_text(data).lstrip())
