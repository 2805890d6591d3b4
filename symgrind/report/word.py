"""An article as a Word file (ECMA-376), with Word's own equations. Its look is in the template word-styles.xml."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from symgrind.model.output import MARK
from symgrind.notation.boxes import Box, row, width
from symgrind.notation.omml import omml
from symgrind.notation.text import Text
from symgrind.report.article import Article, Block, Display, Grid, Heading, Nomenclature, Paragraph, Picture
from symgrind.report.prose import Link, Prose, Styled

_SCHEMAS = "http://schemas.openxmlformats.org"
_NAMESPACES = {
    "w": "wordprocessingml/2006/main",
    "m": "officeDocument/2006/math",
    "r": "officeDocument/2006/relationships",
    "wp": "drawingml/2006/wordprocessingDrawing",
    "a": "drawingml/2006/main",
    "pic": "drawingml/2006/picture",
}
_PAGE, _MARGIN = (11906, 16838), 850  # A4, in twentieths of a point
_TEXT = _PAGE[0] - 2 * _MARGIN
_TAG = 1200
# LibreOffice sets equations at 12 pt whatever the size of the text, in a wide face if it lacks Times, and cuts off what
# overflows a cell.
_ROOM, _IN_CELL = 40, 38  # ems
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def word_file(article: Article, heading: Sequence[str], styles: str) -> bytes:
    """`heading` is the title, and the lines under it."""
    writer = _Writer()
    title, *lines = heading
    top = [_paragraph((article.genre,), "Subtitle"), _paragraph((title,), "Title")]
    top += [_paragraph((line,), "Subtitle") for line in lines if line]
    margins = "".join(f' w:{side}="{_MARGIN}"' for side in ("top", "right", "bottom", "left"))
    page = (
        f'<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="{_PAGE[0]}" w:h="{_PAGE[1]}"/>'
        f'<w:pgMar{margins} w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>'
    )
    text = "".join(map(writer.block, article.blocks))
    if 'begChr m:val="⟦"' in text:
        top.append(_paragraph(("Double brackets mark a difference, and are no part of a formula.",), "Note"))
    body = "".join([*top, text, page])
    number = _styled(f'<w:fldSimple w:instr="PAGE">{_runs("1")}</w:fldSimple>', "Subtitle")
    current = (
        '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    )
    parts = {
        "document": _root("w:document", f"<w:body>{body}</w:body>"),
        "styles": styles,
        "settings": _root("w:settings", f"<w:compat>{current}</w:compat>"),
        "footer": _root("w:ftr", number),
    }
    return _package(parts, writer.pictures)


def _root(name: str, content: str) -> str:
    namespaces = "".join(f' xmlns:{prefix}="{_SCHEMAS}/{path}"' for prefix, path in _NAMESPACES.items())
    return f"<{name}{namespaces}>{content}</{name}>"


def _package(parts: dict[str, str], pictures: Sequence[bytes]) -> bytes:
    """The first member is not compressed, so the mark of a generated file shows in its first bytes."""
    office = "application/vnd.openxmlformats"
    types = "".join(
        f'<Override PartName="/word/{name}.xml" '
        f'ContentType="{office}-officedocument.wordprocessingml.{name}{".main" * (name == "document")}+xml"/>'
        for name in parts
    )
    types = f'<Default Extension="rels" ContentType="{office}-package.relationships+xml"/>' + (
        f'<Default Extension="png" ContentType="image/png"/>{types}'
    )
    images = {f"media/picture{number}.png": picture for number, picture in enumerate(pictures, 1)}
    links = [(name, name, f"{name}.xml") for name in parts if name != "document"]
    links += [(f"picture{number}", "image", path) for number, path in enumerate(images, 1)]
    members: dict[str, str | bytes] = {
        "[Content_Types].xml": f'<!-- {MARK} --><Types xmlns="{_SCHEMAS}/package/2006/content-types">{types}</Types>',
        "_rels/.rels": _relationships([("document", "officeDocument", "word/document.xml")]),
        "word/_rels/document.xml.rels": _relationships(links),
        **{f"word/{name}.xml": text for name, text in parts.items()},
        **{f"word/{path}": picture for path, picture in images.items()},
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for index, (path, content) in enumerate(members.items()):
            if isinstance(content, str):
                content = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + _NOT_XML.sub("\ufffd", content)
            package.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED if index else zipfile.ZIP_STORED)
    return stream.getvalue()


def _relationships(links: Iterable[tuple[str, str, str]]) -> str:
    kinds = f"{_SCHEMAS}/{_NAMESPACES['r']}"
    listed = "".join(f'<Relationship Id="{id}" Type="{kinds}/{kind}" Target="{path}"/>' for id, kind, path in links)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


class _Writer:
    def __init__(self) -> None:
        self.pictures: list[bytes] = []

    def block(self, block: Block) -> str:
        match block:
            case Heading(text):
                return _paragraph((text,), "Heading1")
            case Paragraph(parts, is_small):
                styles = ["Note"] * len(parts) if is_small else ["BodyText", *["Normal"] * len(parts)]
                return "".join(
                    _display(part)
                    if isinstance(part, Display)
                    else _paragraph(part, style, keep=index + 1 < len(parts))
                    for index, (part, style) in enumerate(zip(parts, styles, strict=False))
                )
            case Nomenclature(rows):
                half = (len(rows) + 1) // 2
                cells = [[_paragraph((symbol,), "Cell"), _paragraph(text, "Cell")] for symbol, text in rows]
                cells += [[_paragraph((), "Cell")] * 2] * (len(rows) % 2)
                narrow = min(int(240 * max(width(symbol) for symbol, _ in rows)) + 200, _TEXT // 5)
                return _table(
                    [a + b for a, b in zip(cells, cells[half:], strict=False)], [narrow, _TEXT // 2 - narrow] * 2
                )
            case Grid(rows):
                sizes = [min(max(map(_length, column)), 24) + 2 for column in zip(*rows, strict=True)]
                scale = min(240, _TEXT / sum(sizes))
                cells = [[_paragraph(cell, "Cell") for cell in line] for line in rows]
                return _table(cells, [int(scale * size) for size in sizes], ruled=True) + _paragraph((), "Cell")
        return self.picture(block)

    def picture(self, block: Picture) -> str:
        from symgrind.report.plots import DOTS_PER_INCH, drawn

        self.pictures.append(png := drawn(block.figure, "png"))
        across, down = (914400 * dots // DOTS_PER_INCH for dots in struct.unpack(">II", png[16:24]))
        number, size = len(self.pictures), f'cx="{across}" cy="{down}"'
        name = f'id="{number}" name="Figure {number}"'
        drawing = (
            f'<w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name}/><a:graphic><a:graphicData uri="{_SCHEMAS}/'
            f'{_NAMESPACES["pic"]}"><pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>'
            f'<pic:blipFill><a:blip r:embed="picture{number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing>"
        )
        return _styled(f"<w:r>{drawing}</w:r>", "Figure") + _paragraph(block.caption, "Caption")


def _length(text: Prose) -> float:
    return sum(width(piece) if isinstance(piece, Box) else 0.45 * len(str(piece)) for piece in text)


def _display(display: Display) -> str:
    """A numbered equation stands in a table with no rules, since Word sets one that shares its line in small type."""
    head, lines = display.lines(_IN_CELL if display.tag else _ROOM)
    equations = ""
    for index, (continues, line) in enumerate(lines):
        side = "center" if len(lines) == 1 else "left"
        indent = 0 if len(lines) == 1 else 200 + 400 * continues + int(200 * width(head)) * bool(index)
        math = f'<m:oMathPara><m:oMathParaPr><m:jc m:val="{side}"/></m:oMathParaPr>'
        math += f"{omml(line if index else row(head, line))}</m:oMathPara>"
        equations += _styled(
            math, "Equation", index + 1 < len(lines), f'<w:ind w:left="{indent}"/><w:jc w:val="{side}"/>'
        )
    if not display.tag:
        return equations
    # Two tables that touch would become one.
    return _table(
        [[equations, _paragraph((display.tag.text,), "EquationNumber")]], [_TEXT - _TAG, _TAG], middle=True
    ) + (_styled("", "Gap"))


def _table(rows: Sequence[Sequence[str]], widths: Sequence[int], ruled: bool = False, middle: bool = False) -> str:
    def rules(*sides: str) -> str:
        return "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)

    def cell(content: str, size: int, is_heading: bool) -> str:
        below = f"<w:tcBorders>{rules('bottom')}</w:tcBorders>" * is_heading
        place = '<w:vAlign w:val="center"/>' * middle
        return f'<w:tc><w:tcPr><w:tcW w:w="{size}" w:type="dxa"/>{below}{place}</w:tcPr>{content}</w:tc>'

    properties = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
    properties += f"<w:tblBorders>{rules('top', 'bottom')}</w:tblBorders>" * ruled + '<w:tblLayout w:type="fixed"/>'
    grid = "".join(f'<w:gridCol w:w="{size}"/>' for size in widths)
    lines = "".join(
        f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (ruled and not index)}</w:trPr>"
        + "".join(cell(content, size, ruled and not index) for content, size in zip(line, widths, strict=True))
        + "</w:tr>"
        for index, line in enumerate(rows)
    )
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{lines}</w:tbl>"


def _styled(content: str, style: str, keep: bool = False, more: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep}{more}</w:pPr>{content}</w:p>'


def _paragraph(text: Prose, style: str, keep: bool = False) -> str:
    first = text[0] if text else ""
    text = (first.lstrip(), *text[1:]) if type(first) is str else text
    # An equation that is alone in its paragraph would be displayed, and centred.
    return _styled(_runs(text) + _runs("\u200b") * all(isinstance(piece, Box) for piece in text), style, keep)


def _is_text(box: Box) -> bool:
    """4.2 m/s needs no equation."""
    return all(item.kind in ("number", "word", "space", "slash") and not item.marked for item in box.items)


def _punctuated(text: Prose) -> list[Any]:
    """A full stop or a comma goes into the equation before it, or a line could start with it."""
    pieces: list[Any] = []
    for piece in (part for item in text for part in (item.pieces if isinstance(item, Text) else (item,))):
        before = pieces[-1] if pieces else None
        if isinstance(before, Box) and not _is_text(before) and isinstance(piece, str) and piece.startswith((".", ",")):
            pieces[-1], piece = row(before, Box("word", piece[0])), piece[1:]
        pieces.append(piece)
    return pieces


def _runs(piece: Any, font: str = "") -> str:
    match piece:
        case Text() | tuple():
            return "".join(
                _runs(part, font) for part in _punctuated(piece.pieces if isinstance(piece, Text) else piece)
            )
        case Box() if _is_text(piece):
            return _runs("".join(item.text for item in piece.items).replace(" ", "\u00a0"), font)
        case Box():
            return omml(piece) if piece else ""
        case Styled(text, style):
            return _runs(text, "<w:rPr><w:b/></w:rPr>" if style == "bold" else "<w:rPr><w:i/></w:rPr>")
        case Link(text):
            return _runs(text, font)
    words = re.sub(r"(?<=\d) (?=%)", "\u00a0", re.sub(r"[ \t\r\n]+", " ", str(piece)))
    return f'<w:r>{font}<w:t xml:space="preserve">{escape(words)}</w:t></w:r>' if words else ""
