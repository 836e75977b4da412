"""Result tables and charts, their layout on sheets, and the wording of numbers."""
