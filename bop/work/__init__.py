"""What a user makes in the dashboard, kept in a store on disk or in one file. docs/work.md has
both formats.
"""
