"""PrefLib's files of categories, orders and stakes."""
