"""The user's input, checked and frozen. It needs nothing but the standard library, so that a refusal is instant."""
