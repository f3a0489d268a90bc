"""The largest input that beamtab takes. docs/case-file.md lists these."""

MAGNITUDE = 1e30
INTERVALS = 100_000
MODES = 200
ITERATIONS = 200
#: Of `sensitivity`. Each is a panel.
SEGMENTS = 50
ANALYZER_CELLS = 100
SWEEP_POINTS = 10_000
FREQUENCIES = 100_000
#: Times (or frequencies) × stations.
SAMPLES = 5_000_000
PLATE_CELLS = 160_000
#: Stiffeners, and cut-outs.
PLATE_FEATURES = 100
#: The most at which a plate's response is given, unless they are listed.
PLATE_STATIONS = 50
#: The most radii in a shell's length, lengths in its radius, and thicknesses in its radius.
SHELL_RADII, SHELL_LENGTHS, SHELL_WALLS = 10_000, 1_000, 1_000_000
#: Straight or smooth pieces of its thickness.
SHELL_PIECES = 1_000
HOOP_WAVES = 10_000
CURVED_LINKS = 2_000
LOADS = 100
ATTACHMENTS = 300

# Products of sizes. Each keeps a run under 4 GB; docs/performance.md has what they cost.
#: Cells or intervals × modes.
BLOCK_NUMBERS = 10_000_000
#: Stations × columns of TN 1522's tables.
WORKING_NUMBERS = 400_000_000
#: Terms × strains of the converged method.
UNKNOWNS = 5_400
#: Of a converged plate: its shape functions, and the sum over its panels of their number squared.
PLATE_UNKNOWNS, PLATE_ENTRIES = 60_000, 60_000_000
#: Stations × modes × motions.
SHAPE_NUMBERS = 50_000_000
#: Those of a response, which holds each in several fields and their rates.
RESPONSE_NUMBERS = 25_000_000
#: Times (or frequencies) × supports × their forces. Past it, only the largest are kept.
REACTION_NUMBERS = 30_000_000
#: Points × modes, which bounds only the time; and points × rows of the beam's properties.
SWEEP_MODES, SWEEP_ROWS = 200_000, 40_000_000
#: Numbers in a workbook of formulas, which holds every iteration.
LIVE_NUMBERS = 650_000
#: Longer tables than this are printed only on request.
PRINTED_LINES = 250
#: Numbers in a report that is one long table, which is laid out whole.
ONE_TABLE = {".tex": 4_000_000, ".md": 4_000_000, ".txt": 4_000_000}
#: Numbers in a report, by its format.
WRITTEN = {
    ".html": 1_500_000,
    ".tex": 10_000_000,
    ".md": 10_000_000,
    ".txt": 10_000_000,
    ".xlsx": 3_500_000,
    ".csv": 22_000_000,
    ".json": 30_000_000,
}

FILE_BYTES = 32 * 2**20
UNPACKED_BYTES = 128 * 2**20
LINE_CHARACTERS = 100_000
ROWS = 250_000
NESTING = 20
YAML_VALUES = 500_000
FORMULA_CHARACTERS = 1_000
