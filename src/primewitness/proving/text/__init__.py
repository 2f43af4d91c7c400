"""Certificates as text."""
