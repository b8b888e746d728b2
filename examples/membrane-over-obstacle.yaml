# A membrane is stretched over a hemisphere, which makes an obstacle problem.
# It touches the hemisphere out to the radius a, and the field `active` marks the contact.
parameters: { a: 0.6979651482 } # the root of a² (1 − log(a/2)) = 1
mesh:
  grid: { x: [-2, 2], y: [-2, 2], cells: [64, 64] }
equation:
  diffusion: 1
constraints:
  lower: if(x^2 + y^2 < 1, sqrt(1 - x^2 - y^2), -inf)
exact: &exact if(hypot(x, y) < a, sqrt(1 - x^2 - y^2), -a^2*log(hypot(x, y)/2)/sqrt(1 - a^2))
boundary:
  default: { value: *exact }
