"""The search for counterexamples, each of which is confirmed on the statement as written."""
