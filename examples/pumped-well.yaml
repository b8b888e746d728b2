# A well pumps water from a wide aquifer, and then stops.
# It draws 1 until t = 0.5. At the distance r, Theis's solution and its recovery give
# u = −(E₁(r²/4t) − E₁(r²/(4t − 2))) / 4π, which is −0.0385560 at r = 1 and t = 1.
mesh:
  polygon: { outer: { centre: [0, 0], radius: 8 }, minAngle: 28 }
equation: { diffusion: 1 }
boundary:
  default: { value: 0 }
pointSources:
  - { at: [0, 0], rate: "if(t < 0.5, -1, 0)" }
time: { end: 1 }
probes: { borehole: [1, 0] }
tolerance: { probes: 5e-4 }
view: { labels: { u: Head }, layers: [edges, marks] }
