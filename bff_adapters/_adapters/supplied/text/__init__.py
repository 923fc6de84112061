"""Results as papers print them: parsed, then checked against themselves."""
