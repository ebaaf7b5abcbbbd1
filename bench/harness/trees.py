"""Comparing an estimate with the true tree."""

import dendropy

Clade = frozenset[str]


def clades(newick: str) -> set[Clade]:
    tree = dendropy.Tree.get(
        data=newick, schema="newick", preserve_underscores=True, rooting="force-rooted"
    )
    return {frozenset(leaf.taxon.label for leaf in node.leaf_iter()) for node in tree}


def branches(newick: str) -> set[Clade]:
    """The unrooted internal branches, each as its side without the first taxon."""
    found = clades(newick)
    everyone = max(found, key=len)
    first = min(everyone)
    sides = {everyone - clade if first in clade else clade for clade in found}
    return {side for side in sides if 1 < len(side) < len(everyone) - 1}


def missed(truth: str, estimate: str) -> int:
    return len(branches(truth) - branches(estimate))
