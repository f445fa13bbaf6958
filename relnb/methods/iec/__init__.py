"""The methods of IEC 60749-43: acceleration, screening and test plans."""
