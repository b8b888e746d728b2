# Rain falls at a unit rate on an island. A fence is drawn anticlockwise round a square of area 1, so 1 flows out across it.
mesh:
  polygon:
    outer: { centre: [0, 0], radius: 2 }
    lines: [{ points: [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], name: fence }]
    maxArea: 0.02
    minAngle: 28
equation: { form: conservative, diffusion: 1, source: 1 }
boundary: { outer: { value: 0 } }
