"""Threads, executors, and the cutting of work into tasks."""
