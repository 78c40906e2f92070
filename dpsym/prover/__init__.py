"""The public ways to a verdict. They search and dispatch, and leave the judging to `proof`."""
