format: jb-book
root: index
parts:
  - caption: Start here
    chapters:
      - file: primer
      - file: scorecard
  - caption: Chapters
    chapters:
      - file: notebooks/deconvolution
      - file: notebooks/voxelwise
      - file: notebooks/sampling
      - file: notebooks/triple_network
      - file: notebooks/validity
      - file: notebooks/network
  - caption: Your own study
    chapters:
      - file: guide/running
      - file: guide/inputs
      - file: guide/editing
      - file: guide/network
      - file: guide/deconvolution
      - file: guide/voxelwise
      - file: guide/sampling
      - file: guide/triple_network
      - file: guide/clusters
  - caption: Reference
    chapters:
      - file: api
      - file: error_rates
      - file: performance
      - file: guide/building
      - file: data
      - file: bibliography
