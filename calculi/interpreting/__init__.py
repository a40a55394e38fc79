"""From findings to steps. A line and the current state give a few candidates; the kernel judges."""
