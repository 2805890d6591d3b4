"""One evaluator, over balls, intervals, Taylor series and complex balls; and mpmath's second opinion."""
