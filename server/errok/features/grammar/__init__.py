"""The features that only grammar files have. They read the model, so each serves every dialect."""
