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
  - caption: Liquidity
    numbered: 1
    chapters:
      - file: chapters/lemons
      - file: chapters/liquidity_safety
  - caption: Appendices
    chapters:
      - file: chapters/scoreboard
      - file: chapters/differences
      - file: chapters/notation
      - file: chapters/data
      - file: chapters/library
      - file: chapters/references
