c = get_config()

# Students' copies have these stubs, so that they run before they are filled in.
c.ClearSolutions.code_stub = {"python": "# Your code here."}
c.ClearSolutions.text_stub = "Your answer here."
c.ExecutePreprocessor.timeout = 300
c.OverwriteCells.add_missing_cells = True
