"""What every format needs: getting bytes, decoding them, and naming the line at fault."""
