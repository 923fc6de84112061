"""The phrases and sentences that summaries and plots share."""
