"""What can be judged within one formula."""
