"""The sheets of the analyses that help to choose a plan. Each needs the risk model too."""
