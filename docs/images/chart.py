"""Draws the ratios to logos in the tables on standard input, as SVG."""

import sys
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

LEFT, ROW, UNIT = 230, 20, 130


def ratios(lines: Iterable[str]) -> Iterator[tuple[str, float]]:
    column = None
    for line in lines:
        cells = [cell.strip() for cell in line.strip().strip("|").split("|")]
        if not line.startswith("|"):
            column = None
        elif "× logos" in cells:
            column = cells.index("× logos")
        elif column and cells[column][0].isdigit():
            yield cells[0], float(cells[column])


def main() -> None:
    bars = list(ratios(sys.stdin))
    width = LEFT + round(UNIT * max(ratio for _, ratio in bars)) + 50
    bottom = ROW * len(bars) + 30
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 10}"')
    print('font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/>')
    for index, (name, ratio) in enumerate(bars):
        y, length = 30 + ROW * index, round(UNIT * ratio)
        colour = "#2f81f7" if ratio >= 1 else "#d4762c"
        print(f'<text x="{LEFT - 8}" y="{y + 11}" text-anchor="end">{escape(name)}</text>')
        print(f'<rect x="{LEFT}" y="{y}" width="{length}" height="14" fill="{colour}"/>')
        print(f'<text x="{LEFT + max(length, UNIT) + 6}" y="{y + 11}">{ratio:.2f}</text>')
    print(f'<path d="M{LEFT + UNIT} 24V{bottom}" stroke="#000"/>')
    print(f'<text x="{LEFT + UNIT}" y="18" text-anchor="middle">speed of logos</text></svg>')


if __name__ == "__main__":
    main()
