"""abcvoting's instance files."""
