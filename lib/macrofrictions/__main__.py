"""`python -m macrofrictions` is the `macrofrictions` command."""

from .presentation.cli import main

raise SystemExit(main())
