"""What a kind is made of: the protocol, widgets, findings and worked steps."""
