"""The cases of the verification suite, in groups. Each target names its origin."""
