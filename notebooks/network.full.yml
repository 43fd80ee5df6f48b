full: true
n_simulations: 30
n_permutations: 2000
