"""What the benchmark and experiment scripts share."""
