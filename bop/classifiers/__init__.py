"""The classifiers, behind one interface."""
