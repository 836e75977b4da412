"""The Briefing: one page, made of what each analysis answers."""
