# Water flows through two layers whose permeabilities come from the mesh's file.
# The array `perm` is 1 in one cell and 4 in the other, so in series they pass 1 / (1 + 1/4) = 0.8.
mesh:
  file: data/layers.vtu
  maxArea: 0.02
  swap: true
  boundaries: { inlet: x == 0, outlet: x == 2 }
equation: { form: conservative, diffusion: perm }
boundary:
  inlet: { value: 1 }
  outlet: { value: 0 }
view: { labels: { u: Head }, layers: [edges] }
