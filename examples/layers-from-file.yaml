# The mesh's file gives its two cells a perm of 1 and 4. In series they pass 1 / (1 + 1/4) = 0.8.
mesh:
  file: data/layers.vtu
  maxArea: 0.02
  swap: true
  boundaries: { inlet: x == 0, outlet: x == 2 }
equation: { form: conservative, diffusion: perm }
boundary:
  inlet: { value: 1 }
  outlet: { value: 0 }
