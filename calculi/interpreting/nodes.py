"""Answers that reduce a diagram. What they say about its edges is left unchecked."""

import re
from collections.abc import Iterator

from calculi.interpreting import verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Mention, Work
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.reading.findings import CELL, COLON, COMMA, Finding, Sentence, What

_JOINING = "into", "by", "with", "and", "node", "nodes", "to", "test", "tests", "both", "then"


def _node(finding: Finding) -> int | None:
    found = finding.what in (What.NAME, What.FORMULA) and re.fullmatch(
        r"\(?[nN]_?(\d{1,9})\)?", str(finding.value)
    )
    return int(found[1]) if found else None


def _starts_list(sentence: Sentence, index: int) -> bool:
    each = sentence.at(index)
    return _node(each) is not None or (
        each.what is What.NUMBER and sentence.at(index - 1).value in ("node", "nodes")
    )


def _listed(sentence: Sentence, start: int) -> list[int]:
    """The nodes that are named from here on, up to the first other word."""
    nodes = []
    for each in sentence.findings[start:]:
        number = int(each.text[:9]) if each.what is What.NUMBER and each.text not in "01" else _node(each)
        if number is not None:
            nodes.append(number)
        elif not (
            each.is_filler
            or each.value in _JOINING
            or each.is_sign(COMMA, "&", "=")
            or (not nodes and (each.is_sign(COLON, CELL, "(") or each.cue is Role.SKIPS))
        ):
            break
    return nodes


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    calculus, passive = derivation.calculus, inert(sentence)
    first = next((index for index in range(len(sentence.findings)) if _starts_list(sentence, index)), None)
    for index, word in enumerate(sentence.findings):
        rule = word.rule or (calculus.rule_for(word.cue) if isinstance(word.cue, Role) else "")
        if verdict := verdicts.verdict_at(sentence, index, calculus):
            yield verdict
        if not rule or index in passive:
            continue
        is_firm = bool(word.rule) and sentence.is_terse and not word.aside
        nodes = _listed(sentence, index + 1) or (
            _listed(sentence, first) if first is not None and first < index else []
        )
        steps = []
        if calculus.rules[rule].takes is None:
            is_meant = (
                (is_firm and not index)
                or word.cue is Role.FINISHES
                or (sentence.has(Role.MERGES, Role.SKIPS) and not nodes)
                or any(
                    each.value in ("share", "shared", "sharing", "one", "single")
                    for each in sentence.findings
                )
                or not index
            )
            steps, is_firm = [Step(rule)] * is_meant, is_firm and len(sentence.findings) == 1
        elif calculus.plays(rule, Role.SKIPS):
            steps = [Step(rule, (node,)) for node in nodes]
        elif len(nodes) > 1:
            is_reversed = any(each.value in ("into", "by") for each in sentence.findings[index : index + 4])
            kept, *others = nodes[::-1] if is_reversed else nodes
            steps = [Step(rule, (kept, other)) for other in others]
        yield from (Mention(word.line, reduce, step, cue=word, is_terse=is_firm) for step in steps)
    yield from filter(None, [verdicts.model_in(sentence)])


def reduce(work: Work, mention: Mention) -> None:
    """A merged node may go by either name. Another word than the rule's may stand for any like rule."""
    step, calculus = mention.step or Step(""), work.derivation.calculus
    names: dict[int, int] = work.memory.get("merged", {})
    step = step._replace(argument=step.argument and tuple(names.get(node, node) for node in step.argument))
    like = [name for name, rule in calculus.rules.items() if rule.roles == calculus.rules[step.rule].roles]
    is_named = mention.cue is not None and mention.cue.rule
    step = next(filter(work.allows, (step._replace(rule=name) for name in like if not is_named)), step)
    following = work.next_step()
    is_echo = work.was_spoken(mention.step or step) or len(set(step.argument or ())) < len(
        step.argument or ()
    )
    if work.allows(step) and not mention.is_terse and following and following.step == step:
        return
    if work.allows(step) or (
        not is_echo and (mention.is_terse or (is_named and step.argument and not work.derivation.complete))
    ):
        work.take(step)
        if len(step.argument or ()) == 2 and calculus.rule_for(Role.SKIPS):
            work.memory["merged"] = names | {step.argument[1]: step.argument[0]}
