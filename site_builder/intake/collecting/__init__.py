"""`awardsite collect`: files the logs that have come by e-mail or lie in online logbooks."""
