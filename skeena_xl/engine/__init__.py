"""What every analysis runs on: the scenario, its results, the Briefing and the record of a run."""
