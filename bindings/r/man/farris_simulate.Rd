\name{farris_simulate}
\alias{farris_simulate}
\title{Simulate Loci}
\description{Loci from the multispecies coalescent with Jukes-Cantor substitutions.}
\usage{
farris_simulate(loci, ...)
}
\arguments{
\item{loci}{How many loci.}
\item{...}{The options of \command{farris simulate}: \code{species_tree} (a \code{phylo} or Newick
  text, in coalescent units) or the \code{taxa} and \code{height} of a random tree; \code{rate},
  \code{rate_spread}, \code{sites} and \code{seed}. R's own random numbers are not used.}
}
\value{
A list of \code{DNAbin} matrices. Its attribute \code{newick} is the true tree, in substitutions per
site.
}
\examples{
farris_simulate(1, species_tree = "((a:1,b:1):1,c:2);", sites = 100)
}
