"""A calculus's rules as text or Markdown, from the rules themselves."""

from collections.abc import Iterator

from calculi.kernel.calculus import Calculus, Rule


def _written(rule: Rule) -> str:
    words = [rule.name]
    if rule.takes:
        words.append(f"[{rule.takes.name.upper()}]" if rule.optional else rule.takes.name.upper())
    if rule.detail:
        words.append(f"[{rule.keyword} {rule.detail.name.upper()}]")
    return " ".join(words)


def text(calculus: Calculus) -> Iterator[str]:
    yield f"{calculus.name}: {calculus.title}"
    for rule in calculus.rules.values():
        yield f"  {_written(rule)}"
        yield from (f"      {line}" for line in rule.inference.splitlines())
    for setting in calculus.settings:
        yield f"  Setting {setting.name}: {setting.meaning}"


def markdown(calculus: Calculus) -> Iterator[str]:
    yield from (
        f"## `{calculus.name}`: {calculus.title}",
        "",
        "| Step | Inference | Condition |",
        "| --- | --- | --- |",
    )
    for rule in calculus.rules.values():
        inference = " ".join(rule.inference.split())
        for special in "\\|*<":
            inference = inference.replace(special, "\\" + special)
        effect, _, condition = inference.partition(" iff ")
        yield f"| `{_written(rule)}` | {effect} | {condition} |"
    if calculus.settings:
        yield ""
    for setting in calculus.settings:
        yield f"- `{setting.name}`{f' ({setting.symbol})' * bool(setting.symbol)}: {setting.meaning}."
