"""What a column's heading says that it holds."""

import re

from .. import _status


def _vocabulary(words: str) -> set[str]:
    return set(words.split())


_TIME = _vocabulary(
    "time times life lives lifetime lifetimes duration age ttf tbf runtime hour hours "
    "hr hrs minutes mins seconds secs days weeks months years cycles miles km mileage"
)
_SHORT_TIME = _vocabulary("t h x")
_CLOCK = _vocabulary("date timestamp stamp start started end ended")
_STATUS = _vocabulary(
    "status state event events outcome result delta failed fail failure dead observed "
    "censored censor censoring cens suspended suspension survived running alive"
)
_FILLER = _vocabulary("is has was flag indicator code unit test right or f s y n type")
_LABEL = _vocabulary(
    "id no nr number index unnamed rownames row serial sn unit item sample specimen "
    "batch lot group rig cell"
)
_QUANTITY = _vocabulary("count qty quantity freq frequency")


def _words(heading: str, *, brackets: bool = False) -> set[str]:
    text = heading if brackets else re.sub(r"[(\[].*?[)\]]", " ", heading)
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    return set(re.findall(r"[^\W\d_]+", text.casefold()))


def names_time(heading: str) -> bool:
    words = _words(heading)
    units = _words(heading, brackets=True) - words
    timed = bool(words & _TIME or units & (_TIME | {"h"})) or (
        len(words) == 1 and words <= _SHORT_TIME
    )
    return timed and not words & _CLOCK and not looks_like_data(heading)


def names_status(heading: str) -> bool:
    words = _words(heading)
    return (
        bool(words & _STATUS) and words <= _STATUS | _FILLER and not names_time(heading)
    )


def names_label(heading: str) -> bool:
    words = _words(heading)
    return heading in ("", "#") or bool(words & _LABEL and not words & _STATUS)


def names_quantity(heading: str) -> bool:
    words = _words(heading)
    return bool(words) and (words <= _QUANTITY or words == {"number", "in", "state"})


def looks_like_data(cell: str) -> bool:
    """A damaged or missing value, which must not be skipped as if it were a title."""
    missing = re.fullmatch(r"n/?a|nan|null|none|inf|missing|[-?]+|#\S.*", cell, re.I)
    short = len(cell.split()) <= 2
    return bool(
        missing or (short and re.match(r"[-+<>~≈]?\s*\.?\d|\w\d+(\.\d+)?$", cell))
    )


def is_title(line: str) -> bool:
    """Prose, as opposed to a row of values that are separated by spaces."""
    words = [word for word in line.split() if word.isalpha()]
    return sum(not _status.is_status(word) for word in words) > 1 or ":" in line


def stated_meaning(heading: str) -> _status.Meaning | None:
    """What a 1 means under this heading, or None if that is not safe to assume."""
    if key := re.search(r"([01])\s*[=:]\s*([a-z]+)", heading.casefold()):
        if not (_status.is_outcome_word(key[2]) or _status.names_censoring(key[2])):
            return None
        is_censored = _status.names_censoring(key[2]) or key[2] in ("s", "c")
        return "censored" if is_censored == (key[1] == "1") else "failed"
    words = _words(heading)
    # Statistical packages disagree on which way round a "censor" column runs.
    if words & {"cens", "censor", "censoring", "not"}:
        return None
    if _status.names_censoring(" ".join(words)):
        return None if words & {"failed", "failure", "fail"} else "censored"
    return "failed"
