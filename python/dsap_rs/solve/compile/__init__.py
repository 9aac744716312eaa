"""Turns an instance into the integer arrays that all searches read, and layouts into plans."""
