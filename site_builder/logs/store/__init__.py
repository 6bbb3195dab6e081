"""The log store: what arrived is kept, and what counts is worked out when it is loaded."""
