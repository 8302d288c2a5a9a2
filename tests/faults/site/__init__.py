"""The product, with short time limits and with faults that a test switches on through files."""
