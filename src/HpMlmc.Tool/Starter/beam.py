"""The sag of a cantilever that tapers to half its height, under a load at its tip. It stands in for your solver."""
import sys

with open(sys.argv[1]) as file:
    case = {name.strip(): float(value) for name, value in (line.split("=") for line in file)}

length, width, cells = 1000, 30, int(case["cells"])
step = length / cells
sag = 0
for cell in range(cells):
    arm = (cell + 0.5) * step
    height = case["height"] * (1 + arm / length) / 2
    sag += case["load"] * arm**2 / (case["modulus"] * width * height**3 / 12) * step
print("sag =", sag)
