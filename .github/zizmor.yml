rules:
  # The local actions must be those of the checked-out commit, which may be newer than the one that the run began on.
  self-repository:
    disable: true
