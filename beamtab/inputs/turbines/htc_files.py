"""The syntax of HAWC2's htc files: blocks of commands, each ended by `;`."""

from collections.abc import Iterator
from pathlib import Path

from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model import limits

#: Paths start at the model's folder, which is at most this far above the htc file.
_FOLDERS_UP = 4


class Block:
    def __init__(self, name: str, opening: Line) -> None:
        self.name, self.opening = name, opening
        #: Without their comments.
        self.lines: list[Line] = []
        self.blocks: list[Block] = []

    def every(self, *commands: str) -> list[Line]:
        return [line for line in self.lines if command_of(line) in commands]

    def find(self, *commands: str) -> Line | None:
        return next(reversed(self.every(*commands)), None)

    def line(self, *commands: str) -> Line:
        """It must be there, with a value."""
        line = self.find(*commands)
        if line is None:
            raise self.opening.refuse(f"this {self.name} has no `{commands[0]}`. Add it.")
        if len(line.words) < 2:
            raise line.refuse(f"`{commands[0]}` has no value. Give one.")
        return line

    def block(self, name: str) -> "Block":
        if found := self.within(name):
            return found[0]
        raise self.opening.refuse(f"this {self.name} has no `begin {name}`. Add it.")

    def within(self, *names: str) -> list["Block"]:
        """The blocks of these names, at any depth."""
        return [
            found
            for block in self.blocks
            for found in ([block] if block.name in names else block.within(*names))
        ]


def command_of(line: Line) -> str:
    return line.text.split(None, 1)[0].casefold()


def named_file(line: Line, main: TextFile) -> TextFile:
    """HAWC2 is run from the model's folder, which the htc file does not name."""
    folders = [main.path.parent]
    for _ in range(_FOLDERS_UP):
        folders.append(_above(folders[-1]))
    name = "".join(line.text.split(None, 1)[1:]).strip().strip("\"'")
    if not name:
        raise line.refuse("this names no file. Give its path.")
    return line.file.named(line, name, *folders, line.file.path.parent)


def _above(folder: Path) -> Path:
    return folder / ".." if folder.name in ("", "..") else folder.parent


def parse(file: TextFile) -> Block:
    open_blocks = [Block("file", file.lines[0])]
    for count, line in enumerate(_commands(file, file)):
        if count > limits.ROWS or len(open_blocks) > limits.NESTING:
            raise line.refuse("there are too many lines or open blocks here. Check the includes.")
        command, name, *_ = [*line.text.casefold().split(None, 2), ""]
        if command == "begin":
            open_blocks[-1].blocks.append(Block(name, line))
            open_blocks.append(open_blocks[-1].blocks[-1])
        elif command == "end":
            _close(open_blocks, name, line)
        else:
            open_blocks[-1].lines.append(line)
    if len(open_blocks) > 1:
        last = open_blocks[-1]
        raise file.cut_off(f"the end of the {last.name} that begins at {last.opening.place}")
    return open_blocks[0]


def _close(open_blocks: list[Block], name: str, line: Line) -> None:
    """A name that matches no open block is let pass, as real files have such slips."""
    last = open_blocks[-1]
    if len(open_blocks) == 1:
        raise line.refuse("this ends a block, but none is open. Remove it, or add its `begin`.")
    if name != last.name and any(block.name == name for block in open_blocks[1:]):
        raise line.refuse(
            f"the {last.name} that begins at {last.opening.place} is still open. End it first."
        )
    open_blocks.pop()


def _commands(file: TextFile, main: TextFile) -> Iterator[Line]:
    for whole in file.lines:
        line = whole._replace(text=whole.text.partition(";")[0])
        if not line.text.strip():
            continue
        if command_of(line) == "exit":
            return
        # The line itself counts too, towards the limit.
        if command_of(line) == "continue_in_file":
            yield line
            yield from _commands(named_file(line, main), main)
        else:
            yield line
