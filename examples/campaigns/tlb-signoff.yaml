# A small CAM: what its tests detect together, through the pins that it has
name: tlb-signoff
jobs:
  - name: CAM tests
    analysis: cam coverage
    matrix:
      test: [../cam/quick-screen.cam, mlt1]
      faults: [compare, ../cam/leaky-cells.camf]
    options:
      memory: ../cam/tlb.camdesign
    require-merged: 95
