"""Times proxpath beside other solvers, and writes docs/speed.md and docs/sdplib.md."""
