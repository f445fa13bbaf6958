"""Results to charts, and charts to matplotlib axes. No widget."""
