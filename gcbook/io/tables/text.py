"""Split a text file or a spreadsheet into rows of cells, whatever saved it."""

import codecs
import csv
import gzip
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from gcbook.errors import InputError, listing, suggest
from gcbook.io.files import (
    MOST_TABLE_BYTES,
    caution,
    check_archive,
    check_table_bytes,
    matching,
    reading,
)
from gcbook.io.tables.numbers import is_number

SPACES = " "
WORKBOOKS = (".xlsx", ".xlsm")
_SEPARATORS = "\t;|,"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_COMMENT = re.compile(r"\s*(#(?!N/A|DIV/0|VALUE!|NUM!|REF!|NAME\?)|%|//|```)")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")
_OPEN_CELL = re.compile(r'[\t;|,]"[^"]*$')
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


@dataclass(frozen=True)
class Row:
    """The cells of one line, without the empty ones at its end."""

    line: int
    cells: list[str]
    is_comment: bool = False


@dataclass(frozen=True)
class Sheet:
    """A file's rows. Blank lines are left out; a row of empty cells has no `cells`."""

    rows: list[Row]
    separator: str | None


def read_sheet(path: Path, name: str | None = None) -> Sheet:
    """Read delimited text, or the sheet `name` of an .xlsx workbook."""
    if path.suffix.lower() in WORKBOOKS:
        return Sheet(_workbook_rows(path, name), None)
    lines = _lines(read_text(path))
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1], re.IGNORECASE)):
        separator, lines = declared[1], lines[1:]
    else:
        content = [line for _, line in lines if not _COMMENT.match(line)]
        separator = _separator(content[:20] + content[20:][-20:])
    with reading(path, "a table"):
        return Sheet([_row(number, line, separator) for number, line in lines], separator)


def _lines(text: str) -> list[tuple[int, str]]:
    """The lines that are not blank, numbered. A quoted cell may span several."""
    lines: list[tuple[int, str]] = []
    is_open = False
    for number, line in enumerate(re.split(r"\r\r\n|\r\n|\r|\n", text), start=1):
        if is_open and (line.count('"') % 2 or not re.search(r"[\t;|]|,\S", line)):
            lines[-1] = lines[-1][0], f"{lines[-1][1]} {line}"
        elif line.strip():
            lines.append((number, line))
        last = lines[-1][1] if lines else ""
        is_open = last.count('"') % 2 == 1 and _OPEN_CELL.search(last) is not None
    return lines


def read_text(path: Path) -> str:
    """Decode a text file, gzipped or not."""
    check_table_bytes(path, path.stat().st_size)
    with reading(path, "text"):
        content = path.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            with gzip.open(path) as stream:
                content = stream.read(MOST_TABLE_BYTES + 1)
            check_table_bytes(path, len(content))
        text = _decode(content, path)
    if any(chr(code) in text for code in range(9)):
        raise InputError(
            f"{path} is not a text table. Save it as CSV, TSV, .xlsx, .npy or .mat, with the "
            "matching extension."
        )
    return _plain(text)


def _plain(text: str) -> str:
    """Remove differences that cannot be seen."""
    if text.isascii():
        return text.replace("\x1a", "") if "\x1a" in text else text  # `in` is far faster
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).replace("\xa0", " "))


def _decode(content: bytes, path: Path) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:400]
    for encoding, high_bytes in ("utf-16-le", start[1::2]), ("utf-16-be", start[::2]):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        if b"\x00" in content:
            return content.decode("latin-1")
    encoding = _legacy_encoding(content)
    caution(
        f"{path} is not UTF-8 and was read as {encoding}. The numbers are not affected; "
        "if names look wrong, save it as UTF-8."
    )
    return content.decode(encoding, errors="replace")


def _legacy_encoding(content: bytes) -> str:
    """Western Europe's code page, unless whole words lie outside ASCII."""
    if not re.search(rb"[\x80-\xff]{3}", content):
        return "mac_roman" if b"\n" not in content else "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[^\s,;]*[\x80-\xff][^\s,;]*", content)[:2000])
    best = from_bytes(words, cp_isolation=["cp1251", "gb18030", "cp932", "cp949", "cp1253"]).best()
    return best.encoding if best else "cp1252"


def _separator(lines: list[str]) -> str:
    def agreement(separator: str) -> int:
        widths = Counter(len(_split(line, separator)) for line in lines)
        return max((count for width, count in widths.items() if width > 1), default=0)

    def all_numbers(separator: str) -> bool:
        tail = lines[len(lines) // 2 :]
        return all(is_number(cell) for line in tail for cell in _split(line, separator) if cell)

    common = [s for s in _SEPARATORS if 2 * sum(s in line for line in lines) > len(lines)]
    if not common:
        return SPACES
    best = max(common, key=agreement)
    if not all_numbers(best):
        # Decimal commas can be more regular than the separator between them.
        return next((other for other in [*common, SPACES] if all_numbers(other)), best)
    return best


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    if '"' in line:
        return [
            c.strip() for c in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    return [cell.strip() for cell in line.split(separator)]


def _row(number: int, line: str, separator: str) -> Row:
    if _COMMENT.match(line):
        cells = [cell.lstrip("# ") for cell in _split(line.lstrip("#%/ "), separator)]
        return Row(number, _trimmed(cells), is_comment=True)
    if "#" in line:
        line = re.sub(r"(?<=\d)\s+#\s.*", "", line)
    return Row(number, _trimmed(_split(line, separator)))


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _workbook_rows(path: Path, name: str | None) -> list[Row]:
    import openpyxl

    with reading(path, "an Excel workbook"), path.open("rb") as stream:
        check_archive(path)
        sheets = {}
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # Some programs store a wrong size, which would cut the table.
            sheets[sheet.title] = [
                Row(number, cells, bool(_COMMENT.match(cells[0])) and len(cells) == 1)
                for number, values in enumerate(sheet.iter_rows(values_only=True), start=1)
                if (
                    cells := _trimmed(["" if v is None else _plain(str(v)).strip() for v in values])
                )
            ]
    if name is not None:
        if len(fitting := matching(name, sheets)) != 1:
            raise InputError(
                f"{path} has {'more than one' if fitting else 'no'} sheet {name!r}; its sheets are "
                f"{listing(sheets)}.{suggest(name, sheets)}"
            )
        return sheets[fitting[0]]
    filled = [title for title, rows in sheets.items() if rows]
    tables = [
        title for title in filled if sum(len(r.cells) > 1 for r in sheets[title]) > 2
    ] or filled
    if len(tables) > 1:
        raise InputError(
            f"{path} has tables on sheets {listing(tables)}. Keep one, or for region series "
            "name it with `variable`."
        )
    return sheets[tables[0]] if tables else []
