"""The public functions, each beside the frozen result that it returns."""
