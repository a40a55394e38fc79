"""A folder for each family. A calculus lies there with its rules, its strategy and its task."""
