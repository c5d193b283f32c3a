"""What a job brings besides the building and the settings, already taken out of its files."""

from kasetsu_engine.values import Value


class Table(Value, frozen=True, kw_only=True):
    """A typed schedule: cells trimmed and NFKC-normalised, title and header rows not yet told apart."""

    name: str  # the file's, for messages
    rows: tuple[tuple[int, tuple[str, ...]], ...]  # line number and cells of each row that is not empty

    def records(
        self, columns: dict[str, tuple[str, ...]], least: int = 2
    ) -> list[tuple[int, dict[str, str]]]:
        """The rows under the first one that names `least` of `columns`, each given with its spellings.

        A heading matches whatever its case, its spaces and a unit in brackets. Empty if there is no header.
        """
        spellings = {_plain(s): name for name, others in columns.items() for s in (name, *others)}
        for index, (_, cells) in enumerate(self.rows):
            header = [spellings.get(_plain(cell)) for cell in cells]
            if len(set(header) - {None}) >= least:
                blank = dict.fromkeys(columns, "")
                return [
                    (line, blank | {name: cell for name, cell in zip(header, row, strict=False) if name})
                    for line, row in self.rows[index + 1 :]
                ]
        return []


def _plain(heading: str) -> str:
    return "".join(c for c in heading.partition("(")[0].partition("[")[0].casefold() if c.isalnum())


class PlacedTie(Value, frozen=True, kw_only=True):
    """A tie where an engineer put it."""

    face: str
    u: float  # from the face's first standard
    height: float  # above ground
    count: int = 1
    origin: str = ""  # file and row, for messages


class Inputs(Value, frozen=True, kw_only=True):
    excluded: frozenset[str] = frozenset()  # elements that `geometry.exclude` selects
    barred: frozenset[str] = frozenset()  # elements that `anchorage.barred` selects
    struts: frozenset[str] = frozenset()  # elements that `struts.selector` selects
    bar_schedule: Table | None = None
    strut_schedule: Table | None = None
    ties: dict[str, tuple[PlacedTie, ...]] = {}  # noqa: RUF012 (by face; these faces are checked as given)
