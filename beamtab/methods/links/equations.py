"""A small chain's equations and characteristic polynomial, in exact arithmetic."""

from fractions import Fraction

import numpy as np

from beamtab.methods import rational
from beamtab.methods.links.chain import Chain
from beamtab.methods.links.network import Elements
from beamtab.methods.rational import Exact, exact, product
from beamtab.model import units as u
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table

#: Up to this many cells, and this many unknowns, the equations are printed whole.
MOST_CELLS, MOST_UNKNOWNS = 16, 36


def is_small(chain: Chain) -> bool:
    return chain.case.interval_count <= MOST_CELLS and chain.network.mass.shape[0] <= MOST_UNKNOWNS


def _energy_matrix(elements: Elements) -> Exact:
    motion = exact(elements.motion.toarray())
    return product(motion.T * exact(elements.size), motion)


class Equations:
    def __init__(self, chain: Chain) -> None:
        self.chain, network = chain, chain.network
        self.stiffness, self.mass = _energy_matrix(network.springs), _energy_matrix(network.masses)
        self.ties = exact(network.ties.toarray())
        names = [f"y{node}" for node in range(len(chain.nodes))]
        names += [f"γ{link + 1}" for link in range(chain.shear_strain.shape[0])]
        names += [f"z{count + 1}" for count in range(len(chain.mounted))]

        # Each support gives one displacement in terms of the others: a massless one if it can.
        ties, free = self.ties.copy(), list(range(len(names)))
        self.allowed = exact(np.eye(len(names)))
        pivots = []
        for row, tie in enumerate(ties):
            pivots.append(max(free, key=lambda i: (bool(tie[i]), not self.mass[i, i], abs(tie[i]))))
            free.remove(pivots[-1])
            rational.eliminate(ties, row, pivots[-1], range(len(ties)))
        for tie, pivot in zip(ties, pivots, strict=True):
            self.allowed[pivot] = -tie / tie[pivot]
        self.allowed = self.allowed[:, free]
        self.names = [names[index] for index in free]

    def condensed(self) -> tuple[list[str], Exact, Exact]:
        """K and M on the displacements that carry mass. The others follow them statically."""
        stiffness, mass = (
            product(self.allowed.T, product(matrix, self.allowed))
            for matrix in (self.stiffness, self.mass)
        )
        kept = list(range(len(self.names)))
        for index in kept.copy():
            if not mass[index, index] and stiffness[index, index]:
                kept.remove(index)
                rational.eliminate(stiffness, index, index, kept)
        return (
            [self.names[i] for i in kept],
            stiffness[np.ix_(kept, kept)],
            mass[np.ix_(kept, kept)],
        )

    def difference_table(self) -> Table:
        """As Howe's eqs. A-1 to A-8."""
        table = Table("equations", "The equations, with the moments eliminated")
        names, stiffness, mass = self.condensed()
        for springs, masses in zip(stiffness, mass, strict=True):
            left, right = (
                rational.linear_text(list(zip(row, names, strict=True)))
                for row in (springs, masses)
            )
            table.remarks.append(
                f"{left} = λ² {f'({right})' if np.count_nonzero(masses) > 1 else right}"
            )
        return table

    def polynomial_table(self, symbol: str, step: int) -> Table:
        coefficients = rational.characteristic_polynomial(*self.condensed()[1:])
        table = Table("polynomial", "Characteristic polynomial")
        rows = Rows.named(f"Power of {symbol}", [str(step * k) for k in range(len(coefficients))])
        table.given(
            "coefficient", "Coefficient", [float(c) for c in coefficients], rows, unit=u.NUMBER
        )
        table.remarks.append(rational.polynomial_text(coefficients, symbol, step))
        return table

    def moment_tables(self) -> list[Table]:
        """Vatz's eqs. 15 to 21: at each hinge, the moments of all that lies toward the root."""
        chain, size = self.chain, len(self.mass)
        nodes = chain.nodes
        count = len(nodes)
        sums = exact(np.eye(size))
        sums[: count - 1, :count] = exact(np.maximum(nodes[1:, None] - nodes[None, :], 0))
        sums[count - 1, :count] = Fraction(1)
        labels = [f"hinge {n}" for n in range(1, count - 1)] + ["tip", "forces"]
        rows = Rows.named("Equation", labels + [f"mass {n + 1}" for n in range(size - count)])
        static = Table("matrix", "The matrix, in units of K: 0 = (this − x × the next) × unknowns")
        dynamic = Table("inertia", "The part of the matrix that x = ω²M/K multiplies")
        for support, column in zip(chain.supports, product(sums, self.ties.T).T, strict=True):
            place = f"{support.x / chain.cell:g}"
            name, label = (
                ("M", f"M({place})/l") if support.motion == "slope" else ("R", f"R({place})")
            )
            # A moment at the tip has the opposite sense to one at the root, as both are EI y″.
            sign = -1 if support.motion == "slope" and support.x > 0 else 1
            static.given(
                f"{name}{place.replace('.', '_')}",
                label,
                sign * column.astype(float),
                rows,
                unit=u.NUMBER,
            )
        for table, matrix in ((static, self.stiffness), (dynamic, self.mass)):
            columns = product(sums, product(matrix, self.allowed)).T
            for name, column in zip(self.names, columns, strict=True):
                table.given(name, name, column.astype(float), rows, unit=u.NUMBER)
        static.remarks.append(
            "R(n) and M(n) act n links from the root. R is against the deflection."
        )
        return [static, dynamic]
