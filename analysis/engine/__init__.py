"""What runs any method: its settings, inputs, groups, steps and findings."""
