# A current crosses a plate that is earthed at one point.
# The point is (0.5, 0.5), and the Gmsh file names it.
mesh: { file: earthed-plate.msh, refine: 1 }
equation: { diffusion: 1 }
boundary:
  left: { flux: 1 }
  right: { flux: -1 }
  earth: { value: 0 }
exact: 0.5 - x
view: { labels: { u: Potential }, layers: [arrows] }
