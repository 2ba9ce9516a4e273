"""Whether a table that the search found holds claims of its own, and so may join a total."""

from glnxl.triangle.search.evidence.candidate import Candidate, candidate
from glnxl.triangle.search.evidence.copies import copies
from glnxl.triangle.search.evidence.verdicts import not_claims

__all__ = ["Candidate", "candidate", "copies", "not_claims"]
