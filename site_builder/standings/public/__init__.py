"""What may be published. Hidden callsigns, hidden times and drafts are decided here and nowhere else."""
