full: true
louvain_runs: 10000
planted_subjects: 12
