"""From a register to a plan: rules, economics, budget, feed network and backtest."""
