"""Loci from the multispecies coalescent with Jukes-Cantor."""

from collections.abc import Iterator

from ._abi import Closeable, create, unsigned
from ._locus import Locus
from ._options import native_options
from ._record import describe


class Simulator(Closeable):
    """Simulates on `species_tree` (Newick, in coalescent units), or on a random tree of `taxa`."""

    def __init__(
        self,
        species_tree: str | None = None,
        *,
        taxa: int | None = None,
        height: float | None = None,
        rate: float | None = None,
        rate_spread: float | None = None,
        sites: int | None = None,
        seed: int | None = None,
    ) -> None:
        options = {
            "species_tree": species_tree,
            "taxa": taxa,
            "height": height,
            "rate": rate,
            "rate_spread": rate_spread,
            "sites": sites,
            "seed": seed,
        }
        self._handle = create("simulator", "simulator_new", native_options(options))

    @property
    def newick(self) -> str:
        """The true tree, in substitutions per site."""
        return str(describe("simulator_describe", self._open())["newick"])

    @property
    def species_tree(self) -> str:
        """The true tree, in coalescent units and with its rates."""
        return str(describe("simulator_describe", self._open())["species_tree"])

    def locus(self, index: int) -> Locus:
        """The locus numbered `index`, which depends on the options and on nothing else."""
        arguments = self._open(), unsigned(index, "index")
        return Locus._adopt(create("locus", "simulator_locus", *arguments))

    def loci(self, count: int) -> Iterator[Locus]:
        """The first `count` loci."""
        return map(self.locus, range(count))
