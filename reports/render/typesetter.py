"""WeasyPrint, run as a process of its own so that pages are laid out while the figures are still being drawn.

Its first line of output, in JSON like the rest, says whether WeasyPrint loads. Then each paper takes two lines of
standard input. The first is the job, whose HTML has a stand-in one pixel high for each figure. The second says that the
figures' files are ready; they then take the stand-ins' places, without being decoded. Each paper gets a line in answer.
This file is run as a script and imports nothing of ours.
"""

import contextlib
import gc
import json
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def main() -> None:
    gc.disable()  # layout makes millions of objects that all live until the paper is done
    try:
        with contextlib.redirect_stdout(sys.stderr):
            import weasyprint
    except (ImportError, OSError) as error:
        print(json.dumps({"unavailable": str(error) or repr(error)}))
        return
    print(json.dumps({"unavailable": None}), flush=True)
    gc.freeze()
    while line := sys.stdin.readline():
        gc.collect()
        print(json.dumps({"refused": typeset(weasyprint, json.loads(line))}), flush=True)


def typeset(weasyprint: Any, job: dict[str, Any]) -> list[str]:
    """Write a PDF, and return the addresses that it was not allowed to fetch."""
    refused: list[str] = []

    class OwnDataOnly(weasyprint.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.startswith("data:"):
                refused.append(url)
            return super().fetch(url, headers)

    fetcher = OwnDataOnly(allowed_protocols={"data"})
    options = {"pdf_variant": "pdf/ua-1"}
    document = weasyprint.HTML(string=job["html"], base_url="file:///", url_fetcher=fetcher).render(**options)

    def finish(_: Any, pdf: Any) -> None:
        mark_header_scopes(pdf)
        if not sys.stdin.readline():
            sys.exit("The paper was abandoned.")
        place_figures(pdf, {int(width): Path(file) for width, file in job["figures"].items()})

    document.write_pdf(job["target"], finisher=finish, **options)
    return refused


def mark_header_scopes(pdf: Any) -> None:
    """Tell screen readers whether each table header is that of a column or of a row."""

    def parent(tag: Any) -> Any:
        return pdf.objects[int(tag["P"].split()[0])]

    for tag in pdf.objects:
        if isinstance(tag, dict) and tag.get("S") == "/TH" and "A" in tag:
            tag["A"]["Scope"] = "/Column" if parent(parent(tag)).get("S") == "/THead" else "/Row"


def place_figures(pdf: Any, figures: dict[int, Path]) -> None:
    """Put each RGB PNG file in the place of the stand-in of the given width."""
    for image in pdf.objects:
        extra = getattr(image, "extra", {})
        if extra.get("Subtype") == "/Image" and extra["Height"] == 1 and extra["Width"] in figures:
            chunks = list(png_chunks(figures.pop(extra["Width"]).read_bytes()))
            extra["Width"], extra["Height"] = struct.unpack("!II", chunks[0][1][:8])
            extra["DecodeParms"]["Columns"] = extra["Width"]
            image.stream = [b"".join(data for kind, data in chunks if kind == b"IDAT")]
    if figures:
        raise RuntimeError(f"The pages have no place for {', '.join(file.name for file in figures.values())}")


def png_chunks(png: bytes) -> Iterator[tuple[bytes, bytes]]:
    """The kind and data of each chunk. A PDF image holds the same compressed rows as a PNG's IDAT chunks."""
    start = 8
    while start < len(png):
        length, kind = struct.unpack_from("!I4s", png, start)
        yield kind, png[start + 8 : start + 8 + length]
        start += length + 12


if __name__ == "__main__":
    main()
