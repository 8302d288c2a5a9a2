"""What students write: sets, items, actions, traces, trees and grammars of their own."""
