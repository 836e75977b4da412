"""The parts of an .xlsx file, edited in place so that all the others stay as they were."""
