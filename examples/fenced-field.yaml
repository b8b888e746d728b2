# Rain falls on a round island, and the groundwater flows out under a square fence.
# The rain has a unit rate and the square a unit area, so 1 flows across the fence, which is drawn anticlockwise.
mesh:
  polygon:
    outer: { centre: [0, 0], radius: 2 }
    lines: [{ points: [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], name: fence }]
    maxArea: 0.02
    minAngle: 28
equation: { form: conservative, diffusion: 1, source: 1 }
boundary: { outer: { value: 0 } }
view: { labels: { u: Head }, layers: [boundaries, arrows] }
