"""The only code that opens the files a case names."""
