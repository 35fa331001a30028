"""config.yaml, from its bytes to one small file of resolved parameters for each figure. See docs/configuration.md."""
