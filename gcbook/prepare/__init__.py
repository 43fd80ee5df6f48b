"""From a run's files to clean series: masks, regions, parcels, motion and regressors."""
