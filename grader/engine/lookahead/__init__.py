"""Lookahead of k symbols: FIRST_k, FOLLOW_k, LL(k) and LR(k)."""
