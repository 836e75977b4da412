"""What no single cell can show, and what is built from the checked inputs."""
