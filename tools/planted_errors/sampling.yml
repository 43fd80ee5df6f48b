- what: the graphs' arrows point from target to source
  file: notebooks/sampling.ipynb
  old: gcbook.plot.network(arrows, labels, ax=ax, highlighted=arrows & ours
  new: gcbook.plot.network(arrows.T, labels, ax=ax, highlighted=arrows.T & ours
- what: each subject's saved influence difference has the wrong sign
  file: notebooks/sampling.ipynb
  old: difference=result.by_subject[number]
  new: difference=-result.by_subject[number]
- what: time reversal subtracts the series from its reverse
  file: gcbook/inference/direction.py
  old: gc - models.reversed()
  new: models.reversed() - gc
- what: repeated studies count the lead for the region that follows
  file: gcbook/simulate/studies.py
  old: -lead.statistic
  new: lead.statistic
