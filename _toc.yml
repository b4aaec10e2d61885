format: jb-book
root: book/index
parts:
  - caption: The paper
    chapters:
      - file: book/introduction
      - file: book/model
      - file: book/assortment
      - file: book/other-regarding
      - file: book/reciprocity
      - file: book/discussion
  - caption: For your own work
    chapters:
      - file: book/your-game
  - caption: The theorem, tested
    chapters:
      - file: book/dynamics
      - file: book/finite-populations
  - caption: Beyond the paper
    chapters:
      - file: book/your-mechanism
      - file: book/open-directions
      - file: book/three-strategies
  - caption: Supplement
    chapters:
      - file: book/notation
      - file: book/outputs
      - file: book/errata
      - file: book/audit
      - file: book/cite
      - file: book/references
      - file: book/api
