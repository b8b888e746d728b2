# A current of 1 crosses a plate that is earthed at the point (0.5, 0.5), which the Gmsh file names.
mesh: { file: earthed-plate.msh, refine: 1 }
equation: { diffusion: 1 }
boundary:
  left: { flux: 1 }
  right: { flux: -1 }
  earth: { value: 0 }
exact: 0.5 - x
