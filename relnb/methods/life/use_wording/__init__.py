"""The sentences of the answers in use. They stand on whole fits, which themselves need `wording`."""
