# The tests of a small chip: a memory, an ALU, and a self-timed handshake
name: chip-signoff
jobs:
  - name: Memory tests
    analysis: ram coverage
    matrix:
      test: [mats+, ../ram/production.march, march-b, march-ss]
      faults: [classic, static, ../ram/test-chip.faults]
    options:
      memory: ../ram/sram-4mbit.memory
    require-merged: 80
  - name: ALU scan test
    analysis: logic sim
    files: [../logic/alu.v]
    options:
      lib: ../logic/cells.lib
      patterns: ../logic/alu.pat
      require: 99
  - name: Handshake
    analysis: async explore
    files: [../async/d-element.v]
