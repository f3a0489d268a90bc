"""How a table that is too wide is split. Each panel starts with a column that names the lines."""

from collections.abc import Sequence


def filled_panels(widths: Sequence[int], stubs: Sequence[int], room: float) -> list[list[int]]:
    """The places of each panel's columns. A column is never cut, even if it cannot fit."""
    if sum(widths) <= room:
        return [list(range(len(widths)))]
    panels: list[list[int]] = []
    used = 0
    for place, width in enumerate(widths):
        if place in stubs:
            panels.append([place])
            used = width
            continue
        if used + width > room and len(panels[-1]) > 1:
            stub = panels[-1][0]
            panels.append([stub])
            used = widths[stub]
        panels[-1].append(place)
        used += width
    return panels


def even_panels(widths: Sequence[int], stubs: Sequence[int], room: float) -> list[list[int]]:
    """As few panels, but alike in width, so that none is left with a stray column."""
    panels = filled_panels(widths, stubs, room)
    while len(panels) > 1 and room > 0:
        room -= 1
        narrower = filled_panels(widths, stubs, room)
        if len(narrower) > len(panels):
            break
        panels = narrower
    return panels
