"""awardsite: logs in, a results site with diplomas out. Programs use `site_builder.api`; the rest is internal."""

from site_builder.moved import forward_old_paths

forward_old_paths()
