"""awardsite against its peers on seeded data. docs/contributors/performance.md has the method and the figures."""
