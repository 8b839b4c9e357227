"""The file in which a folder keeps its fields for `view`: NumPy's archive, with a manifest."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from beamhole.model.errors import InputError
from beamhole.model.findings import Finding, Severity
from beamhole.model.units import Units
from beamhole.viewing.extrusion import Skin
from beamhole.viewing.scenes import Mark
from beamhole.viewing.series import Curve, Gallery, Series
from beamhole.viewing.skinned import Skinned, State

FORMAT = 1
SUFFIX = "_fields.npz"
_OF_PLACES = ("places", "counted", "kept_elastic")
_DAMAGE = (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile, zlib.error)


def _small(values: Any) -> Any:
    if values.dtype.kind == "f" and 1e-25 < np.abs(values).max(initial=0) < 1e35:
        return values.astype(np.float32)
    return values.astype(np.int32) if values.dtype.kind == "i" else values


def stored_bytes(gallery: Gallery, checksums: Mapping[str, int]) -> bytes:
    """`checksums` are of the VTU files that go with it. Another run may replace those."""
    arrays, entries = dict[str, Any](), []
    for i, series in enumerate(gallery.series):
        shown = series.skinned(series.every)
        named = shown.skin._asdict() | {name: getattr(shown, name) for name in _OF_PLACES}
        for j, state in enumerate(shown.states):
            named |= {f"{j}/{name}": values for name, values in state.fields.items()}
        arrays |= {f"{i}/{name}": _small(values) for name, values in named.items()}
        entries.append(
            {name: getattr(series, name) for name in Series.__dataclass_fields__}
            | {name: getattr(shown, name) for name in ("names", "main_field", "is_deformed")}
            | {"states": [each._replace(fields=list(each.fields)) for each in shown.states]}  # type: ignore[arg-type]
            | {"units": asdict(shown.units)}
            | {"checksums": [checksums.get(name) for name in series.files]}
        )
    doubts = [(each.code, each.severity.value, each.text) for each in gallery.doubts]
    manifest = {"format": FORMAT, "title": gallery.title, "doubts": doubts, "series": entries}
    archive = io.BytesIO()
    np.savez_compressed(archive, manifest=np.array(json.dumps(manifest)), **arrays)
    return archive.getvalue()


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with path.open("rb") as file, np.load(file) as archive:
            yield archive
    except InputError:
        raise
    except _DAMAGE as error:
        mend = "run its command again with --out."
        raise InputError(f"{path} is damaged or cannot be read ({error}); {mend}") from error


@dataclass(frozen=True, eq=False)
class StoredSeries(Series):
    """The series of this `number` in the file at `path`, and its `entry` in the manifest."""

    path: Path
    number: int
    entry: dict[str, Any]

    def skinned(self, states: Sequence[int]) -> Skinned:
        with _opened(self.path) as archive:

            def read(name: str) -> Any:
                values = archive[f"{self.number}/{name}"]
                return values.astype(float) if values.dtype.kind == "f" else values

            def state(j: int) -> State:
                caption, doubt, names, peak, focus = self.entry["states"][j]
                fields = {name: read(f"{j}/{name}") for name in names}
                return State(caption, doubt, fields, peak and Mark(*peak), focus)

            return Skinned(
                skin=Skin(*map(read, Skin._fields)),
                **{name: read(name) for name in _OF_PLACES},
                states=list(map(state, states)),
                **{name: self.entry[name] for name in ("names", "main_field", "is_deformed")},
                units=Units(**self.entry["units"]),
            )

    def vtu(self, state: int) -> bytes:
        path = self.path.parent / self.files[state]
        is_there = self.path.parent.resolve() in path.resolve().parents and path.is_file()
        content = path.read_bytes() if is_there else b""
        if zlib.crc32(content) != self.entry["checksums"][state]:
            raise InputError(
                f"this result's {path.name} is not in the folder. check writes none, and a later "
                "run may replace one. View the case itself to save it."
            )
        return content


def _read(path: Path) -> Gallery:
    with _opened(path) as archive:
        manifest = json.loads(archive["manifest"].item())
        if manifest["format"] > FORMAT:
            raise InputError(f"{path} was written by a later beamhole; upgrade to view it.")
        series = []
        for number, entry in enumerate(manifest["series"]):
            own = {name: entry[name] for name in Series.__dataclass_fields__}
            own["curve"] = own["curve"] and Curve(*own["curve"])
            series.append(StoredSeries(**own, path=path, number=number, entry=entry))
        doubts = [Finding(code, Severity(level), text) for code, level, text in manifest["doubts"]]
        return Gallery(manifest["title"], doubts, series)


def galleries_in(folder: Path) -> list[Gallery]:
    """What each command has written there, with the latest first."""
    paths = sorted(folder.glob(f"*{SUFFIX}"), key=lambda path: -path.lstat().st_mtime)
    if not paths:
        raise InputError(
            f"{folder} has no fields to show. Give a case file, or a folder that verify, check, "
            "buckle or collapse wrote with --out, in version 0.3.0 or later."
        )
    return list(map(_read, paths))
