"""Each guess can be sensible and the result still absurd. These checks look at the result."""
