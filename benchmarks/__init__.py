"""Speed and accuracy, each measured against a rival in the same run."""
