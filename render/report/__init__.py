"""The paper's experiment as tables and plots."""
