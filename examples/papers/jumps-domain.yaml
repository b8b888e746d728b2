# Clift and Forsyth's table 2. Each grid is the one before with more lines, and the cells at the strike are 2.5 wide,
# twice the paper's. The first is the paper's smallest inner domain, and the others are its four outer ones.
title: The size of the domain, under jumps
case: cases/normal-jumps-put.yaml
set:
  method: { type: finite-volume, coordinates: prices, steps: 25, convection: central }
# biome-ignore format: rows of grid lines
variants:
  exact: { method: { type: closed-form } }
  20 to 160:
    method.mesh:
      grid:
        x: &to160 [
          20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 82.5, 85, 87.5, 90, 92.5, 95, 97.5, 100, 102.5, 105,
          107.5, 110, 112.5, 115, 117.5, 120, 125, 130, 135, 140, 150, 160]
        y: *to160
  4 to 300:
    method.mesh:
      grid:
        x: &to300 [
          4, 5.5, 7.5, 10, 14, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 82.5, 85, 87.5, 90, 92.5, 95,
          97.5, 100, 102.5, 105, 107.5, 110, 112.5, 115, 117.5, 120, 125, 130, 135, 140, 150, 160, 175, 195, 220,
          255, 300]
        y: *to300
  2 to 400:
    method.mesh:
      grid:
        x: &to400 [
          2, 2.8, 4, 5.5, 7.5, 10, 14, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 82.5, 85, 87.5, 90, 92.5,
          95, 97.5, 100, 102.5, 105, 107.5, 110, 112.5, 115, 117.5, 120, 125, 130, 135, 140, 150, 160, 175, 195, 220,
          255, 300, 345, 400]
        y: *to400
  1 to 600:
    method.mesh:
      grid:
        x: &to600 [
          1, 1.4, 2, 2.8, 4, 5.5, 7.5, 10, 14, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 82.5, 85, 87.5,
          90, 92.5, 95, 97.5, 100, 102.5, 105, 107.5, 110, 112.5, 115, 117.5, 120, 125, 130, 135, 140, 150, 160, 175,
          195, 220, 255, 300, 345, 400, 490, 600]
        y: *to600
  0.5 to 900:
    method.mesh:
      grid:
        x: &to900 [
          0.5, 0.7, 1, 1.4, 2, 2.8, 4, 5.5, 7.5, 10, 14, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 82.5,
          85, 87.5, 90, 92.5, 95, 97.5, 100, 102.5, 105, 107.5, 110, 112.5, 115, 117.5, 120, 125, 130, 135, 140, 150,
          160, 175, 195, 220, 255, 300, 345, 400, 490, 600, 735, 900]
        y: *to900
vary:
  model.spot: [[100, 100], [110, 110]]
measure: [price]
reference: 0.5 to 900
