format: jb-book
root: index
parts:
  - caption: Start
    numbered: 1
    chapters:
      - file: chapters/facts
  - caption: Foundations
    numbered: 1
    chapters:
      - file: chapters/households
      - file: chapters/producers
      - file: chapters/growth
      - file: chapters/solution
      - file: chapters/prices
      - file: chapters/unions
      - file: chapters/banks
      - file: chapters/benchmark
  - caption: Methods
    numbered: 1
    chapters:
      - file: chapters/kalman
      - file: chapters/bayes
  - caption: Liquidity
    numbered: 1
    chapters:
      - file: chapters/lemons
      - file: chapters/liquidity_safety
      - file: chapters/estimating
  - caption: Appendices
    chapters:
      - file: chapters/scoreboard
      - file: chapters/differences
      - file: chapters/notation
      - file: chapters/data
      - file: chapters/library
      - file: chapters/references
