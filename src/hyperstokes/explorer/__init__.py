"""`hyperstokes explore`: a page that draws any figure at the parameters typed into it (docs/explorer.md)."""
