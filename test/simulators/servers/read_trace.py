"""Prints, as JSON, the identity of the 8720 at a resource and one sweep of S21 read in binary and as text."""
import json
import sys

import pyvisa
from pyvisa_py.protocols import rpc

POINTS = 1601

# Debian's release always asks a portmapper, and port 111 needs root.
if len(sys.argv) > 2:
    rpc.PMAP_PORT = int(sys.argv[2])

with pyvisa.ResourceManager("@py").open_resource(
    sys.argv[1], read_termination="\n", write_termination="\n", timeout=30_000
) as analyzer:
    identity = analyzer.query("*IDN?")
    analyzer.query(f"PRES;POIN {POINTS};S21;OPC?;SING;")
    analyzer.write("FORM4;OUTPDATA;")
    ascii_values = [float(part) for _ in range(POINTS) for part in analyzer.read().split(",")]

    # Nothing follows the block, so it is read by its length.
    analyzer.read_termination = None
    analyzer.write("FORM3;OUTPDATA;")
    header = analyzer.read_bytes(4)
    assert header[:2] == b"#A", header
    data = analyzer.read_bytes(int.from_bytes(header[2:], "big"))
    binary = pyvisa.util.from_binary_block(data, datatype="d", is_big_endian=True)

print(json.dumps({"identity": identity, "binary": binary, "ascii": ascii_values}))
