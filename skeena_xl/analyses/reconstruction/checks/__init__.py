"""The checks that no single cell can show, and what is built from the checked inputs."""
