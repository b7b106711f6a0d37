local CAREFUL = "cp tools/fixtures/lc709205f/careful.so my.so"
local BOARD = "cp tools/fixtures/chips/lc709205f.rig board.rig"
local NO_SWEEP = "--repeats 0"

return {
  ["docs/guides/replay.md"] = { given = { BOARD, "cp samples/capture.vcd ." } },
  ["docs/guides/report.md"] = { given = { CAREFUL }, shortened = { ["gaugerig check"] = NO_SWEEP } },
}
