"""From the files that an author keeps to one text, with its inputs and macros put in."""
