"""Work on every voxel or vertex of a cohort's images."""

from gcbook.prepare.parcellation import parcel_means
from gcbook.voxels.reading import common_space, parcellate, read_series

__all__ = ["common_space", "parcel_means", "parcellate", "read_series"]
