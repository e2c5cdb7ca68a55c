"""The parts of the benchmarks that run whole programs: `peers.py` and `growth.py`."""
