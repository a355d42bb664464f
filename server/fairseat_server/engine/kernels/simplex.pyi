from fairseat_server.engine.kernels.gains import GainsTree

class SimplexTree(GainsTree):
    """The same search for concave gains, with a dense table of ballots by candidates."""
