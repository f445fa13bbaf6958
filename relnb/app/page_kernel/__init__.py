"""How the kernel behind a page starts, and what it leaves out."""
