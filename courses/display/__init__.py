"""What several of the ways in show: exercises, answers, results, and the frame of a page."""
