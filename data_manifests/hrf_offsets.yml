format_version: 1
title: Simulated network with offset haemodynamic responses
use: full
shape: 50 subjects, 5 nodes × 300 volumes, with and without offsets
tr: 2.0
filtering: as simulated
terms: No licence stated.
credit: Schwab et al. (2018).
files:
  Nn5_TR2_Noise01_HRF1_Mod1_Inj0_F1.mat:
    sha256: cf7222f7c09ba21b817467ff7aa2c564988554351e9aebaff93e3eeb40b8547b
    source: https://raw.githubusercontent.com/schw4b/DGM-Sim/f101c4f1c14faa54d2c3149f39ed8ac7aa84ac28/data/sim/timeseries/Nn5_TR2_Noise01_HRF1_Mod1_Inj0_F1.mat
  Nn5_TR2_Noise01_HRF1_Mod1_Inj1_F20.mat:
    sha256: 9466a8285673efbada689c2c29885ace5d9731ea55b5d39d5e849a820263bf5d
    source: https://raw.githubusercontent.com/schw4b/DGM-Sim/f101c4f1c14faa54d2c3149f39ed8ac7aa84ac28/data/sim/timeseries/Nn5_TR2_Noise01_HRF1_Mod1_Inj1_F20.mat
