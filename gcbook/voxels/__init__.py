"""Work on every voxel or vertex of a cohort's images.

`parcel_series` and `map_subjects` cache each subject's result, so a stopped run resumes, and can
run on a Dask cluster.
"""

from gcbook.prepare.locations import Anatomy
from gcbook.prepare.parcellation import parcel_means
from gcbook.voxels.clusters import cluster_table
from gcbook.voxels.communities import GroupGraph, group_graph
from gcbook.voxels.hubs import hub_scores, stands_out
from gcbook.voxels.maps import VoxelMaps, map_subjects
from gcbook.voxels.parcels import informative_parcels, parcel_series
from gcbook.voxels.reading import common_space, parcellate, read_anatomy, read_series

__all__ = [
    "Anatomy",
    "GroupGraph",
    "VoxelMaps",
    "cluster_table",
    "common_space",
    "group_graph",
    "hub_scores",
    "informative_parcels",
    "map_subjects",
    "parcel_means",
    "parcel_series",
    "parcellate",
    "read_anatomy",
    "read_series",
    "stands_out",
]
