"""What every run needs around it: messages, the log, the manual, the version and start-up."""
