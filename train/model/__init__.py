"""The network, the filter that it drives, and the loss."""
