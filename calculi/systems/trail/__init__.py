"""The calculi that search along a trail."""
