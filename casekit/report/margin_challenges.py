"""The challenges that come from break-even values."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set

from markupsafe import Markup

from casekit.evaluation import remedies
from casekit.evaluation.reasons import shortfall
from casekit.model.case import Case
from casekit.model.figures import counted, percent
from casekit.model.results import Result
from casekit.report.challenge import Challenge, Urgency, sentence
from casekit.report.links import link
from casekit.report.margins import Limit, Margins
from casekit.report.sections import Section
from casekit.report.wording import changed_values

_NARROW = 3.0  # an input that can move by more than this factor is left to its claim's section
_FEWEST, _MOST = 3, 20
_MOST_REMEDIES = 8


def _input(limit: Limit, subject: str) -> Markup:
    """'the doubt', or 'the doubt in profile' if it is not the subject's own."""
    owner = limit.input.claim
    return sentence("the {}", limit.name) + (sentence(" in {}", link(owner)) if owner != subject else "")


def _as_stated(limit: Limit, case: Case) -> str:
    for override in reversed(case.overrides):
        if limit.input.address in (override.address, override.address.replace(".confidence", ".doubt")):
            author = "" if override.replaced is None else f", in place of your {changed_values(override)[0]}"
            return f"{override.assessor or 'The command line'} sets it to {limit.value}{author}."
    return f"You {'have' if limit.input.is_count else 'state'} {limit.value}."


def _from_tests(section: Section) -> str:
    demands, failures = section.details.get("demands"), section.details.get("failures")
    if not isinstance(demands, int) or not isinstance(failures, int) or not demands:
        return ""
    if failures:
        return f" from {counted(demands, 'demand')} with {counted(failures, 'failure')}"
    return f" from {counted(demands, 'clean demand')}"


def _missed(section: Section, margins: Margins, case: Case, urgency: Urgency) -> Challenge:
    id, items = section.id, margins.by_claim.get(section.id, ())
    # A failure that happened cannot be undone, so fewer failures are no remedy.
    limits = [Limit(id, item) for item in items if item.limit is not None]
    limits = [limit for limit in limits if not (limit.input.is_count and limit.found.side == "at most")]
    belief = next((limit for limit in limits if not limit.is_demands), None)
    demands = next((limit for limit in limits if limit.is_demands), None)
    # It is hopeless only if every input beneath it was tried.
    complete = bool(items) and margins.covers(id)
    words = [] if belief else [sentence("{}", shortfall(section.result))]
    asked = []
    if belief:
        form = "To claim {}{}, {} must be {}. {}"
        stated = _as_stated(belief, case)
        words.append(
            sentence(form, section.target_text, _from_tests(section), _input(belief, id), belief.limit, stated)
        )
        asked.append(sentence("show that {} is {}", _input(belief, id), belief.limit))
    if demands:
        where = sentence(" in {}", link(demands.input.claim)) if demands.input.claim != id else ""
        needed = counted(int(demands.found.limit or 0), "demand") + demands.name.removeprefix("number of demands")
        opening = "At that value you need" if belief else "You need"
        words.append(sentence("{} {}{}, not {}, with no further failure.", opening, needed, where, demands.value))
        asked.append(sentence("run {:,} more {}", demands.gap, "demand" if demands.gap == 1 else "demands"))
    elif complete and remedies.no_testing_will_do(items):
        words.append(sentence("<b>{}</b>", remedies.hopeless_text(items)))
    elif complete and not belief:
        words.append(sentence("No change to a single input will meet the target."))
    question = sentence("Will you {}, or claim less?", Markup(", ").join(asked))
    others = [limit for limit in limits if limit not in (belief, demands)][:_MOST_REMEDIES]
    fixed_length = any(remedies.needs_fixed_length(limit.found, case) for limit in limits)
    return Challenge(
        f"{id}:target",
        sentence("{} misses its target", link(id)),
        f"margin {section.margin}" if math.isfinite(section.result.load) else "no figure",
        id,
        Markup(" ").join(words),
        question if asked else f"Will you change the argument, or claim less than {section.target_text}?",
        urgency,
        1 / section.result.load,
        ("Or change only", "Now", "Must be") if others else (),
        [(_input(limit, id), limit.value, limit.limit) for limit in others],
        remedies.OPTIONAL_STOPPING if fixed_length else "",
    )


def _question(limit: Limit) -> str:
    edge = limit.limit.removeprefix(f"{limit.found.side} ")
    if limit.is_demands:
        return (
            f"Could {limit.gap + 1:,} of these {limit.value} demands be repeats, unlike real ones, or run on "
            "something other than what is in service?"
        )
    if limit.is_failures:
        runs = "any run" if not limit.gap else f"as many as {limit.gap + 1:,} runs"
        return f"Could {runs} that was repeated, excluded or put down to the rig have been a failure?".replace(
            "runs that was", "runs that were"
        )
    if limit.input.is_doubt:
        return f"Who judged {limit.value}, and what would they say to an assessor whose doubt is more than {edge}?"
    side = "above" if limit.found.side == "at most" else "below"
    return f"Where does {limit.value} come from, and what rules out a value {side} {edge}?"


def _headline(limit: Limit) -> Markup:
    owner = link(limit.input.claim)
    if limit.is_failures:
        return sentence("{} can bear {} more {}", owner, limit.gap or "no", "failure" if limit.gap < 2 else "failures")
    if limit.is_demands:
        return sentence("{} has {} to spare", owner, counted(limit.gap, "demand") if limit.gap else "no demand")
    return sentence("{}: the {} must be {}", owner, limit.name, limit.limit)


def _narrow(limits: Sequence[Limit], sections: Mapping[str, Section], case: Case) -> Challenge:
    first, *rest = limits
    owner = first.input.claim
    form = "{} holds only if {} is {}. {}"
    belief = sentence(form, link(first.claim), _input(first, first.claim), first.limit, _as_stated(first, case))
    others = [limit for limit in rest if limit.factor <= _NARROW][:3]
    for limit in others:
        also = "" if limit.claim == first.claim else sentence(" for {}", link(limit.claim))
        belief += sentence(" The {}, now {}, must be {}{}.", limit.name, limit.value, limit.limit, also)
    tag = first.margin if first.input.is_count and "×" not in first.margin else f"margin {first.margin}"
    return Challenge(
        f"{owner}:margin", _headline(first), tag, owner, belief, _question(first), Urgency.MARGIN, first.factor
    )


def _hindsight(result: Result, margins: Margins) -> Iterator[Challenge]:
    """A doubt δ stated before tests whose results had probability m under the premise could now be δ/(δ + (1 − δ)m)."""
    tested = (claim for claim in result.case.claims.values() if _uses_tests(result, claim.id))
    rows = []
    for premise in dict.fromkeys(id for claim in tested for id in claim.assuming):
        limits = margins.by_owner.get(premise, ())
        limit = next((one for one in limits if one.met and one.input.path == ("evidence", "doubt")), None)
        if limit and 0 < (doubt := limit.input.value) <= (most := limit.found.limit or 0) < 1:
            chance = doubt * (1 - most) / (most * (1 - doubt))
            rows.append((chance, (link(premise), limit.value, limit.limit, "at least " + percent(chance, digits=2))))
    if rows:
        belief = sentence(
            "Each doubt below was judged with the test results known. A doubt <i>δ</i> given beforehand could now be "
            "<i>δ</i>/(<i>δ</i> + (1 − <i>δ</i>)<i>m</i>), where <i>m</i> is the chance that the results had if the "
            "premise is true."
        )
        yield Challenge(
            "premises::hindsight",
            sentence(
                "The doubt in {} may predate the tests", rows[0][1][0] if len(rows) == 1 else f"{len(rows)} premises"
            ),
            "premises",
            None,
            belief,
            "When was each doubt recorded? If before the tests, how likely were results this good thought to be?",
            Urgency.GENERAL,
            headings=("Premise", "Doubt", "Must be", "If given beforehand, m must be"),
            rows=[row for _, row in sorted(rows, reverse=True)],
        )


def _uses_tests(result: Result, id: str) -> bool:
    claim = result.case.claims[id]
    return claim.evidence is not None and any(one.key == "oracle" for one in claim.method.assumed(claim.evidence))


def margin_challenges(
    result: Result, sections: Mapping[str, Section], margins: Margins, relied_on: Set[str]
) -> Iterator[Challenge]:
    for id, section in sections.items():
        if not section.result.met:
            yield _missed(section, margins, result.case, Urgency.FAILS if id in relied_on else Urgency.UNARGUED)
    standing = (sorted((one for one in limits if one.met), key=_factor) for limits in margins.by_owner.values())
    ranked = sorted((limits for limits in standing if limits), key=lambda limits: limits[0].factor)
    for place, limits in enumerate(ranked[:_MOST]):
        if limits[0].factor <= _NARROW or (place < _FEWEST and math.isfinite(limits[0].factor)):
            yield _narrow(limits, sections, result.case)
    yield from _hindsight(result, margins)


def _factor(limit: Limit) -> float:
    return limit.factor
