format_version: 1
title: NetSim simulations 1 to 4
use: full
shape: 50 simulated subjects each; 5, 10, 15 and 50 nodes × 200 volumes
tr: 3.0
filtering: as simulated
terms: No licence stated.
credit: Smith et al. (2011); files from the GVAR repository.
files:
  fmri_sim2.npy:
    sha256: 057f2008be5cf8791188b4cda38340b7843ffbd6a4bf98e8740908ec51d1812e
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim2.npy
  fmri_sim2_struct.csv:
    sha256: af97c79d5a045dce7b3c799e1821c4504a033a826edf726e75fc838c4a2f5535
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim2_struct.csv
  fmri_sim3.npy:
    sha256: 5100e08bada100267a1475d9ad61fe8acd66f72a0cd83901a213cbfa06d3992c
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim3.npy
  fmri_sim3_struct.csv:
    sha256: 420e0b410a7dd33bf2b88e410fac6aba8fa19fc2dc0ef42e48a05d2b2661ca43
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim3_struct.csv
  fmri_sim4.npy:
    sha256: f5a46c0e26301a30b3aec3963997eb25ed695a908bf38bbde1c073e0f7c826ae
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim4.npy
  fmri_sim4_struct.csv:
    sha256: 7461aca8deeb7e5b78ca73ec5f129262f518de4507ad6bee196b58e8d236fb4d
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/data/fmri_sim4_struct.csv
  sim1.mat:
    sha256: 7201bbd41f796b86965cbb4a5f83b02845c9fea00baa987c96a4d3a07b28e19f
    source: https://raw.githubusercontent.com/i6092467/GVAR/e06268f87fbe923580af14b2cab26399191747a6/datasets/fMRI/raw_data/sim1.mat
