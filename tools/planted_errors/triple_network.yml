- what: the graph's arrows are drawn from target to source
  file: notebooks/triple_network.ipynb
  old: weights = graph.partial_gc * graph.significant
  new: weights = (graph.partial_gc * graph.significant).T
- what: each subject's influence difference is saved with the wrong sign
  file: notebooks/triple_network.ipynb
  old: difference=partial_gc - partial_gc.T
  new: difference=partial_gc.T - partial_gc
- what: an arrow is supported when its target leads
  file: gcbook/study/support.py
  old: leads.supported(alpha / len(groups))
  new: leads.supported(alpha / len(groups)).T
- what: the bootstrap calls the weaker direction dominant
  file: gcbook/inference/bootstrap/__init__.py
  old: differences = by_subject - by_subject.swapaxes(1, 2)
  new: differences = by_subject.swapaxes(1, 2) - by_subject
