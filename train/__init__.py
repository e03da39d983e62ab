"""Training of the learned estimator."""
