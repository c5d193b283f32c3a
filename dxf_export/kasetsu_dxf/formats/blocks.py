"""The anonymous blocks of dimensions, written straight as tags: ezdxf's own are slow to make."""

from collections.abc import Iterator
from contextlib import contextmanager

from ezdxf.document import Drawing

from kasetsu_dxf.formats.entities import Entities


class DimensionBlocks:
    def __init__(self, document: Drawing) -> None:
        self._document = document
        self._table = document.block_records.head.dxf.handle
        self._records: list[str] = []
        self._blocks: list[str] = []

    @contextmanager
    def new(self) -> Iterator[tuple[str, Entities]]:
        """Its name, and where its entities go."""
        name, handles = f"*D{len(self._records) + 1}", self._document.entitydb.handles
        record = handles.next()
        self._records.append(
            f"0\nBLOCK_RECORD\n5\n{record}\n330\n{self._table}\n"
            f"100\nAcDbSymbolTableRecord\n100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n"
        )
        owned = f"330\n{record}\n100\nAcDbEntity\n8\n0\n"
        self._blocks.append(
            f"0\nBLOCK\n5\n{handles.next()}\n{owned}100\nAcDbBlockBegin\n"
            f"2\n{name}\n70\n1\n10\n0.0\n20\n0.0\n30\n0.0\n3\n{name}\n1\n\n"
        )
        yield name, Entities(self._document, self._blocks.append, record)
        self._blocks.append(f"0\nENDBLK\n5\n{handles.next()}\n{owned}100\nAcDbBlockEnd\n")

    def put_into(self, text: str) -> str:
        """The document as ezdxf wrote it, with these at the end of its block table and its blocks."""
        head = text.index("  0\nTABLE\n  2\nBLOCK_RECORD\n")
        count = text.index("\n 70\n", head) + len("\n 70\n")
        rest = text.index("\n", count)
        table = text.index("  0\nENDTAB\n", rest)
        blocks = text.index("  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES\n", table)
        return "".join(
            (
                text[:count],
                str(int(text[count:rest]) + len(self._records)),
                text[rest:table],
                *self._records,
                text[table:blocks],
                *self._blocks,
                text[blocks:],
            )
        )
