"""Statements of any size."""


def joined(operator: str, term: str, size: int) -> str:
    """Copies of the term with 1, 2, and so on for `{k}`."""
    return operator.join(term.format(k=k) for k in range(1, size + 1))


def nested(before: str, inside: str, after: str, depth: int) -> str:
    return before * depth + inside + after * depth
