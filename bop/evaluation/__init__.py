"""How good a method is: the paper's protocol, its statistics, live accuracy and the sweep over θ."""
