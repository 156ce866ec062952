"""For courses: copies of the book, assignments, and problems that are marked by machine."""
