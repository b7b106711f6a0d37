local Bench = require "bench"
local board = require "board"

describe("meter firmware and over-current #monitor", function()
  local bench

  before_each(function()
    bench = Bench.new "eos"
    bench.rig:run "65min"
  end)

  it("reports a leak in standby, and stops when it is gone", function()
    assert(not bench.fw:output():find(board.overcurrent), "over-current was reported on a healthy board")
    bench.battery:set { load_ma = 0.02 }
    bench.fw:wait_for(board.overcurrent, "1s")
    bench.battery:set { load_ma = 0.003 }
    bench.rig:run(board.wake_period)
    assert(not bench:output_during("1h"):find(board.overcurrent), "over-current is still reported after the leak ended")
  end)

  it("reports a radio that draws too much, each time", function()
    bench.radio:set { load_ma = 250 }
    for _ = 1, 3 do bench.fw:wait_for(board.overcurrent, board.wake_period) end
    bench.radio:set { load_ma = 110 }
    assert(not bench:output_during("1h"):find(board.overcurrent), "over-current is still reported for a healthy radio")
  end)

  it("watches again after the monitor is reset", function()
    bench.monitor:reset()
    bench.rig:run(board.wake_period)
    bench.battery:set { load_ma = 0.02 }
    bench.fw:wait_for(board.overcurrent, "1s")
  end)
end)
