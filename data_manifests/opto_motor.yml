format_version: 1
title: Optogenetic stimulation of the motor cortex in rats
use: full
shape: 3 rats, 3 regions × 480 volumes
tr: 0.75
filtering: as provided
terms: For research only.
credit: Ryali et al. (2016).
files:
  Cohort1_Rat1.mat:
    sha256: c732b6d4d90a10612e25b189373192be5ddb7b341982a56f3a86df4dc4be6ff5
    source: https://raw.githubusercontent.com/scsnl/Ryali_Neuroimage_2016/0fa628d8d5c3b5cb56ea0fd6c2f232327fdbba38/Data/Cohort1_Rat1.mat
  Cohort1_Rat2.mat:
    sha256: 6747ce8bd5dc4d3aa0b3651c8a7e025dc836421b3b6ccba7adb9e0d0e11ebdf9
    source: https://raw.githubusercontent.com/scsnl/Ryali_Neuroimage_2016/0fa628d8d5c3b5cb56ea0fd6c2f232327fdbba38/Data/Cohort1_Rat2.mat
  Cohort1_Rat3.mat:
    sha256: 8c8fd3679d6f18c4c2b0a2ab0419a5bf981bc7a6ccc019d260da0e82378c3dc8
    source: https://raw.githubusercontent.com/scsnl/Ryali_Neuroimage_2016/0fa628d8d5c3b5cb56ea0fd6c2f232327fdbba38/Data/Cohort1_Rat3.mat
