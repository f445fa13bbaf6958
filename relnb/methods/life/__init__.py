"""Life data: fits that are right, or say why not."""
