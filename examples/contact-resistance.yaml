# Heat crosses two slabs that touch through a contact resistance.
# Each slab has a resistance of 1 and the joint has 3, so the flow is 1/5 and u jumps by 3/5.
mesh:
  polygon:
    outer: { points: [[0, 0], [2, 0], [2, 1], [0, 1]], sides: [null, cold, null, hot] }
    lines: [{ points: [[1, 0], [1, 1]], name: joint }]
    maxArea: 0.01
    minAngle: 28
equation: { form: conservative, diffusion: 1 }
boundary:
  hot: { value: 1 }
  cold: { value: 0 }
  joint: { resistance: 3 }
probes: { before: [0.999999, 0.5], after: [1.000001, 0.5] }
view: { labels: { u: Temperature }, levels: 20, layers: [boundaries] }
