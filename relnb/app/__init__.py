"""The `relnb` command and the Voila template."""
