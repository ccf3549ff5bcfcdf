#!/bin/sh
# Usage: elliptic.sh LEVEL A Z
# Solves ((1 + A x) u')' = -50 Z^2 on (0, 1), with u = 0 at both ends, on 2^(LEVEL+1) cells, and prints ∫u dx.
# The steps are those of the CustomSolver sample, in the same order, so the two agree to the last bit.
LC_ALL=C exec awk -v level="$1" -v a="$2" -v z="$3" 'BEGIN {
    cells = 2 ^ (level + 1)
    h = 1 / cells
    load = 50 * z * z * h * h
    for (i = 1; i < cells; i++) {
        left = 1 + a * (i - 0.5) * h
        right = 1 + a * (i + 0.5) * h
        pivot = left + right - left * ratio[i - 1]
        ratio[i] = right / pivot
        u[i] = (load + left * u[i - 1]) / pivot
    }
    for (i = cells - 1; i > 0; i--) u[i] += ratio[i] * u[i + 1]
    for (i = 1; i < cells; i++) sum += u[i]
    printf "%.17g\n", sum / cells
}'
