"""The methods in words: their verdicts, their working and their sources."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from beamhole.model.findings import Finding, Severity
from beamhole.model.method import Label
from beamhole.reporting.document import Block, Heading, Text
from beamhole.reporting.inputs import actions_text
from beamhole.reporting.sheet import Row, sheet_table
from beamhole.reporting.wording import capital, fixed
from beamhole.studies.methods import strength_verdict, stress_verdict
from beamhole.studies.options import BAND


def notes_text(flags: Iterable[str]) -> str:
    return "".join(f" Note: {flag}." for flag in flags)


def _percent(share: float, places: int) -> str:
    return fixed(100 * share, places, "%")


def stress_finding(
    title: str, ratio: float, where: str = " here", notes: str = "", opening: str = ""
) -> Finding:
    """`opening` comes before the method's title, and `notes` after the sentence."""
    verdict = str(stress_verdict(ratio))
    error = abs(ratio - 1)
    if error < 0.005:
        text = f"agrees within 1%{where}: valid."
    else:
        near_the_limit = abs(error - BAND) < 0.005
        percent = _percent(error, 1 if near_the_limit else 0)
        words = f"valid, within {BAND:.0%}" if verdict == "valid" else verdict
        text = f"is {percent} {'low' if ratio < 1 else 'high'}{where}: {words}."
    text = f"{capital(opening + title)} {text}{notes}"
    return Finding("method", Severity(verdict), text, {"method": title, "ratio": ratio})


def strength_finding(
    title: str, ratio: float, flags: Iterable[str] = (), where: str = "", if_unsafe: str = ""
) -> Finding:
    verdict = str(strength_verdict(ratio))
    difference = f"{_percent(abs(ratio - 1), 1)} {'above' if ratio > 1 else 'below'}"
    text = f"{capital(title)} is {difference} the finite elements{where}: {verdict}."
    if if_unsafe and verdict == "unsafe":
        text += f" {if_unsafe}"
    figures = {"method": title, "ratio": ratio}
    return Finding("method", Severity(verdict), text + notes_text(flags), figures)


def no_value_finding(title: str, flags: Iterable[str], where: str = " here") -> Finding:
    """The finding for a method that raised an error or returned no number. Its flags hold the
    reason."""
    text = f"{capital(title)} gives no value{where} ({'; '.join(flags)})."
    return Finding("method", Severity.CAUTION, text, {"method": title, "ratio": None})


def left_out(labels: Mapping[str, Label], omitted: Mapping[str, str]) -> Text:
    by_reason = defaultdict(list)
    for key, reason in omitted.items():
        by_reason[reason].append(labels[key].short_title)
    reasons = sorted(by_reason, key=lambda reason: len(by_reason[reason]))
    groups = (f"{', '.join(by_reason[reason])} ({reason})" for reason in reasons)
    return Text(f"Left out: {'; '.join(groups)}.")


def second_hand(labels: Iterable[Label]) -> list[Block]:
    """A note for the methods that come from a code or a guide, and one for our own fit."""
    omitted, fits = [], list[Block]()
    for each in labels:
        if each.extras.omits and each.extras.is_fit:
            fits.append(Text(f"{each.source} It leaves out {each.extras.omits}."))
        elif each.extras.omits:
            omitted.append(f"of {each.short_title}, {each.extras.omits}")
    if not omitted:
        return fits
    text = (
        "The design methods' loads are nominal. We had them from other people's programs, and not "
        "from the documents, so none shows that a beam complies with a code. Each check's working "
        f"says how many sources confirm it. Not computed: {'; '.join(omitted)}."
    )
    return [Text(text), *fits]


def working_blocks(rows: Iterable[Any], run: Any) -> list[Block]:
    """The working of each method that gave any, for rows that have `theories`. A line that two
    methods share at a hole stands once."""
    blocks: list[Block] = []
    for row in rows:
        first_in: dict[tuple[str, ...], str] = {}
        for key, theory in row.theories.items():
            if theory.working:
                title = capital(run.labels[key].title)
                blocks.append(Heading(f"{title}. {actions_text(row, run)}"))
                lines = [tuple(line) for line in theory.working]
                own = [line for line in lines if line[:3] not in first_in]
                if earlier := {first_in[line[:3]] for line in lines if line not in own}:
                    others = " and ".join(sorted(earlier))
                    blocks.append(Text(f"The lines that it shares with {others} stand above."))
                blocks += [sheet_table(map(Row.of, own))] if own else []
                first_in |= {line[:3]: run.labels[key].title for line in own}
    return blocks


def cited(labels: Mapping[str, Label], *others: str) -> list[str]:
    """These sources and those of the methods, each once."""
    sources = [*others, *(label.source for label in labels.values())]
    return [source for source in dict.fromkeys(sources) if source]
