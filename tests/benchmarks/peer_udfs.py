"""The ordinary xlwings UDFs with which pipexl's cells are compared."""

import math

import xlwings as xw


@xw.func
def empty(a, b, c, d, e, f, g, h):
    return 0.0


@xw.func
def head_loss(flow, size, length, roughness, density, viscosity, elbows):
    import fluids

    bore = fluids.nearest_pipe(NPS=size, schedule="40")[1]
    speed = flow / (math.pi / 4 * bore**2)
    factor = fluids.friction_factor(speed * bore * density / viscosity, roughness / bore)
    return (factor * length / bore + elbows * 30 * fluids.ft_Crane(bore)) * speed**2 / 19.6133
