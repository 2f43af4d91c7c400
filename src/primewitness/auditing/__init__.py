"""Are the numbers in a key or parameter file what they claim to be?"""
