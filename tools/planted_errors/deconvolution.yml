- what: the main figure draws the leads with the wrong sign
  file: notebooks/deconvolution.ipynb
  old: gcbook.plot.matrix(lead, ax=axes[2]
  new: gcbook.plot.matrix(-lead, ax=axes[2]
- what: links.tsv has the mean GC of source and target swapped
  file: notebooks/deconvolution.ipynb
  old: mean_gc=mean_gc[key],
  new: mean_gc=mean_gc[key].T,
- what: the Wiener filter shifts the series later, not earlier
  file: gcbook/hrf/deconvolution.py
  old: spectrum *= np.conjugate(transfer, out=transfer)
  new: spectrum *= transfer
- what: the change in variance has the wrong sign
  file: gcbook/inference/agreement.py
  old: change = (second - first).sum() / (n - 1)
  new: change = (first - second).sum() / (n - 1)
