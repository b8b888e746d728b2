# Heat enters the bore of a steel pipe, crosses its lagging, and is lost to the air.
parameters: { bore: 0.04, joint: 0.05, skin: 0.08, steel: 50, wool: 0.05, q: 200, h: 10, air: 20 }
mesh:
  polygon:
    outer: { centre: [0, 0], radius: skin, segments: 128, name: skin }
    holes: [{ centre: [0, 0], radius: bore, segments: 96, name: bore }]
    lines: [{ centre: [0, 0], radius: joint, segments: 96 }]
    regions: [{ at: [(bore + joint)/2, 0], name: steel }]
    minAngle: 30
    size: 0.004
equation:
  form: conservative
  diffusion: wool
regions:
  steel: { diffusion: steel }
boundary:
  bore: { flux: q }
  skin: { robin: { coefficient: h, ambient: air } }
# The resistances of the air, the lagging and the steel, in series.
exact: air + q*bore*(1/(h*skin) + log(skin/max(hypot(x, y), joint))/wool + log(joint/min(hypot(x, y), joint))/steel)
view: { labels: { u: Temperature (°C) }, colourMap: inferno, layers: [regions] }
