# Groundwater flows through an aquifer whose conductivity and thickness are read from data files.
# The conductivity, from five wells, is 1 + x/50. The thickness, from a raster, rises from 6 to 14 along y.
# So the head is ln(1 + x/50) / ln 3, and the flow is 10 / ln 3 = 9.10239.
data:
  K: { file: data/wells.csv, column: K }
  b: { file: data/thickness.asc }
mesh:
  grid: { x: [0, 100], y: [0, 50], cells: [8, 4] }
equation: { form: conservative, diffusion: K*b }
boundary:
  left: { value: 0 }
  right: { value: 1 }
exact: log(1 + x/50)/log(3)
tolerance: { fluxes: 1e-3 }
view: { labels: { u: Head }, layers: [arrows] }
