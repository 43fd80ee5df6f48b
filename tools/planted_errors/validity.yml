- what: the sweeps draw the share of wrong directions
  file: notebooks/validity.ipynb
  old: ax.plot(line.value, line.rate,
  new: ax.plot(line.value, 100 - line.rate,
- what: the saved scores swap true links with their reverses
  file: notebooks/validity.ipynb
  old: report.save_table(scores,
  new: 'report.save_table(scores.rename({"power": "reversed", "reversed": "power"}),'
- what: the lead names the region that follows
  file: gcbook/inference/leads.py
  old: / 3, lagged - lagged.T
  new: / 3, lagged.T - lagged
- what: skewness names the target as the source
  file: gcbook/causality/lagfree.py
  old: (third - third.T)
  new: (third.T - third)
