"""Words as people type them."""

import re
from collections.abc import Sequence


def normal(word: str) -> str:
    """Letter case, and the choice of space, hyphen or underscore, make no difference."""
    return re.sub(r"[\s_-]+", "_", word.strip().casefold())


def suggestion(word: str, choices: Sequence[str]) -> str:
    import difflib

    spellings = {normal(choice): choice for choice in choices}
    close = difflib.get_close_matches(normal(word[:60]), spellings, 1)
    return (
        f"Did you mean {spellings[close[0]]!r}?" if close else f"Use one of: {', '.join(choices)}."
    )
