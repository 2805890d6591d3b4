"""One method for each kind of statement. Each turns a `Setting` into evidence."""
