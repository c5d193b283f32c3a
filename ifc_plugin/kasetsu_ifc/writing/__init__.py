"""Our additions to a model, as STEP text."""
