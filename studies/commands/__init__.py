"""One module per subcommand, each with a `main(arguments, say)` that returns the exit status."""
