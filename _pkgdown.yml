template:
  bootstrap: 5

reference:
  - title: The package
    contents: [acerl-package]
  - title: Data
    desc: From files to networks, with their tables of subjects and nodes.
    contents: ['has_concept("data")']
  - title: Steps
    desc: Corrections that are learned once, and replayed on new subjects.
    contents: ['has_concept("steps")']
  - title: Embeddings
    contents: ['has_concept("embeddings")']
  - title: Components
    contents: ['has_concept("components")']
  - title: Outcomes
    contents: ['has_concept("outcomes")']
  - title: Edges
    contents: ['has_concept("edges")']
  - title: Communities
    contents: ['has_concept("communities")']
  - title: Plots
    contents: ['has_concept("plots")']
  - title: Simulation studies
    contents: ['has_concept("studies")']
