"""The rules that every feature obeys: access, an assignment's policy, the audit trail and fair shares."""
