"""Design on a whole site: grades, pipe sizes and tapered drains."""
