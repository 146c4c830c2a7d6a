"""What a column's heading says that it holds."""

import re

from .. import _status


def _vocabulary(words: str) -> set[str]:
    return set(words.split())


_TIME = _vocabulary(
    "time times life lives lifetime lifetimes duration age ttf tbf runtime hour hours "
    "hr hrs minutes mins seconds secs days weeks months years cycles miles km mileage"
)
_UNITS = _vocabulary(
    "s sec secs seconds min mins minutes h hr hrs hours d days weeks months years "
    "cycles km miles"
)
_CALENDAR = _vocabulary("date timestamp stamp")
_CLOCK = _CALENDAR | _vocabulary("start started end ended")
_STATUS = _vocabulary(
    "status state event events outcome result delta failed fail failure dead observed "
    "censored censor censoring cens suspended suspension survived running alive"
)
_FILLER = _vocabulary("is has was flag indicator code unit test right or f s y n type")
_LABEL = _vocabulary(
    "id no nr number index unnamed rownames row serial sn unit item sample specimen "
    "batch lot group rig cell"
)
_QUANTITY = _vocabulary("count qty quantity freq frequency anzahl")
_COUNTING = _vocabulary("n no number of in unit units items state group")
_OUTCOMES = _vocabulary("fails failures suspensions survivors runout runouts pass")

_CODE = r"(?<![\w./])([01])(?![\w/]|\.\d)"
_LINK = r"(?:\s*(?:[=:–-]|if|for|means)\s*|\s+)"
_FAILURE = r"fail|event|dead|f\b"
_OUTCOME = rf"((?:{_FAILURE}|cens|susp|surviv|running|alive|[sc]\b)[a-z]*)"


def _words(heading: str, *, brackets: bool = False) -> set[str]:
    text = heading if brackets else re.sub(r"[(\[].*?[)\]]", " ", heading)
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    return set(re.findall(r"[^\W\d_]+", text.casefold()))


def names_time(heading: str) -> bool:
    words = _words(heading)
    units = _words(heading, brackets=True) - words
    # "T (°C)" is a temperature.
    short = words in ({"t"}, {"h"}) and units <= _UNITS
    timed = short or bool(words & _TIME or units & (_TIME | {"h"}))
    return timed and not words & _CLOCK and not looks_like_data(heading)


def names_status(heading: str) -> bool:
    words = _words(heading)
    return (
        bool(words & _STATUS) and words <= _STATUS | _FILLER and not names_time(heading)
    )


def names_label(heading: str) -> bool:
    words = _words(heading)
    return heading in ("", "#") or bool(words & _LABEL and not words & _STATUS)


def names_only_label(heading: str) -> bool:
    """True of "Test rig", but not of "Unit working"."""
    return (
        bool(heading) and names_label(heading) and _words(heading) <= _LABEL | _FILLER
    )


def names_date(heading: str) -> bool:
    words = _words(heading, brackets=True)
    return bool(words & _CALENDAR) and not words & (_UNITS | _TIME - {"time"})


def names_outcomes(heading: str) -> bool:
    """Looser than a status: "Suspensions", "Number failed" or "Pass/Fail"."""
    words, outcomes = _words(heading), _STATUS | _OUTCOMES
    return bool(words & outcomes) and words <= outcomes | _COUNTING | _QUANTITY


def names_quantity(heading: str, *, repeats: bool) -> bool:
    """A bare "N" or "Number" is a label, unless its values repeat."""
    words = _words(heading)
    if not words or not words <= _QUANTITY | _COUNTING:
        return False
    bare = words in ({"n"}, {"number"}, {"units"})
    counts = bool(words & (_QUANTITY | {"of", "in"}))
    return counts or (bare and repeats)


def names_notes(heading: str) -> bool:
    return heading.casefold().startswith(("note", "comment", "remark"))


def is_unit(cell: str) -> bool:
    return cell.casefold() in _UNITS


def has_unit(cell: str) -> bool:
    """A time such as "100 h"."""
    match = re.fullmatch(r"[\d.,]+ ?([a-z]{2,}|h)", cell, re.I)
    return bool(match and is_unit(match[1]))


def looks_like_data(cell: str) -> bool:
    """A damaged or missing value, which must not be skipped as if it were a title."""
    missing = re.fullmatch(
        r"n/?a|nan|null|none|inf|dnf|missing|[-?]+|#\S.*", cell, re.I
    )
    short = len(cell.split()) <= 2
    return bool(
        missing or (short and re.match(r"[-+<>~≈]?\s*\.?\d|\w\d+(\.\d+)?$", cell))
    )


def is_title(line: str) -> bool:
    """Prose, as opposed to a row of values that are separated by spaces."""
    if any(map(_status.is_outcome_word, re.findall(r" \d[\d.,]* (\S+)$", line))):
        return False
    words = [word for word in line.split() if word.isalpha()]
    return sum(not _status.is_status(word) for word in words) > 1 or ":" in line


def stated_key(text: str) -> set[_status.Meaning]:
    """What a 1 means by each part of a key such as "1=failed" or "censored: 0"."""
    text = text.casefold()
    pairs = re.findall(rf"{_CODE}{_LINK}{_OUTCOME}", text)
    backwards = re.findall(rf"\b{_OUTCOME}{_LINK}{_CODE}", text)
    # In "0 failed 1 censored", "failed 1" is no pair.
    if len(backwards) > len(pairs):
        pairs = [(code, word) for word, code in backwards]
    return {
        "failed" if bool(re.match(_FAILURE, word)) == (code == "1") else "censored"
        for code, word in pairs
    }


def stated_meaning(heading: str) -> _status.Meaning | None:
    """What a 1 means under this heading, or None if that is not safe to assume."""
    if key := stated_key(heading):
        return key.pop() if len(key) == 1 else None
    # A key that was not understood, as opposed to a plain "(0/1)".
    if re.search(_CODE, re.sub(r"[01] ?(/|,|or) ?[01]", "", heading)):
        return None
    words = _words(heading, brackets=True)
    # Statistical packages disagree on which way round a "censor" column runs, and a
    # "result" of 1 is as often a pass.
    if words & {"cens", "censor", "censoring", "not", "result"}:
        return None
    if _status.names_censoring(" ".join(words)):
        return None if words & {"failed", "failure", "fail"} else "censored"
    return "failed"
