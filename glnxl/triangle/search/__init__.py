"""Finding the triangles among a sheet's cells, and the classes of business that they stand for."""

from glnxl.triangle.search.business import Class
from glnxl.triangle.search.classes import classes_in
from glnxl.triangle.search.relations import PLACE_KEYS, relate

__all__ = ["PLACE_KEYS", "Class", "classes_in", "relate"]
