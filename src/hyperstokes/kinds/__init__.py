"""The kinds of problem that a user can type. Each gives `resurgence` a family of series."""
