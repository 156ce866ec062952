format: jb-book
root: index
parts:
  - caption: Start
    numbered: 1
    chapters:
      - file: chapters/facts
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
