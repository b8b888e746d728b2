# Heat flows through an L-shaped bracket from its hot foot to its cold tip, past two bolts held at 40.
mesh:
  polygon:
    outer:
      points: [[0, 0], [1, 0], [1, 2], [3, 2], [3, 3], [0, 3]]
      sides: [foot, edge, edge, tip, edge, edge] # side k starts at point k
    holes:
      - { centre: [0.5, 2.5], radius: 0.2, name: bolts }
      - { centre: [2.2, 2.5], radius: 0.2, name: bolts }
    minAngle: 30
    # The gradient is singular at the inner corner, so the mesh is finest there.
    size: min(0.08, 0.005 + 0.15*hypot(x - 1, y - 2))
equation:
  diffusion: 1
boundary:
  foot: { value: 100 }
  bolts: { value: 40 }
  tip: { value: 20 }
probes: { corner: [1, 2] }
view: { labels: { u: Temperature }, colourMap: inferno, levels: 16, layers: [streamlines] }
