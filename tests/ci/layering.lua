local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

-- A small tree in which each folder uses all that it may.
local TREE = {
  ["emulators/sim/signal.h"] = "#include <stdint.h>",
  ["emulators/cell/cell.h"] = '#include "sim/signal.h"',
  ["emulators/one/one.h"] = '#include "cell/cell.h"',
  ["emulators/two/two.h"] = '#include "../sim/signal.h"',
  ["emulators/catalogue.h"] = '#include "one/one.h"',
  ["harness/include/gaugerig/port.h"] = "#include <stdbool.h>",
  ["harness/base/text.h"] = "",
  ["harness/rig/rig.h"] = '#include "cell/cell.h"\n#include "base/text.h"',
  ["harness/observers/plot/plot.h"] = '#include "rig/rig.h"',
  ["harness/observers/log/log.h"] = '#include "observers/plot/plot.h"',
  ["harness/firmware/firmware.h"] = '#include "rig/rig.h"',
  ["harness/firmware/host/port.h"] = '#include "firmware/firmware.h"\n#include "shims/gaugerig_hal.h"',
  ["harness/shims/gaugerig_hal.h"] = "",
  ["harness/api/api.h"] = '#include "firmware/host/port.h"',
  ["harness/shims/a/include/a.h"] = "#include <gaugerig/port.h>",
  ["lua/core/core.h"] = '#include "rig/rig.h"',
  ["lua/gaugerig/init.lua"] = 'require "gaugerig.core" require "argparse" require "gaugerig.top"',
  ["lua/gaugerig/top/init.lua"] = 'require "gaugerig.middle.box" print(top._own, self._own)',
  ["lua/gaugerig/middle/box.lua"] = 'require "gaugerig.errors" function Box:_open() return box._lid end',
  ["lua/gaugerig/errors.lua"] = 'template = [[\nrequire "gaugerig"\n]]',
  ["scripts/one/bench.lua"] = 'require "gaugerig"',
  ["scripts/one/test.lua"] = 'require "bench"',
  ["fixtures/firmware/one/board.h"] = "#include <gaugerig/port.h>\n#include <signal.h>",
  ["examples/one/main.h"] = '#include "a.h"',
  ["examples/new-chip/emulators/three/three.h"] = '#include "cell/cell.h"',
  ["tests/support/sandbox.lua"] = 'require "gaugerig.core"',
  ["tests/support/unit.h"] = '#include "rig/rig.h"',
}

local BREACHES = {
  { "emulators/one/x.c", "#include <stdio.h>", "freestanding" },
  { "emulators/one/x.c", ' #  include "stdio.h"', "freestanding" },
  { "emulators/one/x.c", '#include "rig/rig.h"', "nothing above" },
  { "emulators/one/x.c", '#include "two/two.h"', "no chip uses another" },
  { "emulators/one/x.c", '#include "../two/two.h"', "no chip uses another" },
  { "emulators/one/x.c", '#include "catalogue.h"', "no chip uses another" },
  { "emulators/sim/x.c", '#include "cell/cell.h"', "nothing else" },
  { "emulators/cell/x.c", '#include "one/one.h"', "only sim/" },
  { "harness/rig/x.c", '#include "core/core.h"', "nothing above" },
  { "harness/rig/x.c", "#include <unit.h>", "nothing above" },
  { "harness/rig/x.c", "int BQ35100;", "any one chip" },
  { "harness/base/x.c", '#include "rig/rig.h"', "only the floors below" },
  { "harness/bus/x.c", '#include "observers/plot/plot.h"', "only the floors below" },
  { "harness/bridge/x.c", '#include "api/api.h"', "only the floors below" },
  { "harness/attic/x.c", '#include "rig/rig.h"', "needs a floor" },
  { "harness/firmware/x.c", '#include "firmware/host/port.h"', "a way to run firmware" },
  { "harness/firmware/avr/x.c", '#include "firmware/host/port.h"', "a way to run firmware" },
  { "harness/rig/x.c", '#include "a.h"', "no part of the library" },
  { "harness/observers/plot/x.c", '#include "observers/log/log.h"', "use each other" },
  { "lua/gaugerig/middle/x.lua", 'require "gaugerig.top"', "use each other" },
  { "lua/gaugerig/x.lua", 'require "gaugerig.top"', "lua/gaugerig/top/ -> lua/gaugerig/middle/ -> lua/gaugerig/" },
  { "lua/gaugerig/top/x.lua", 'require "gaugerig"', "use each other" },
  { "lua/gaugerig/top/x.lua", "print(box._lid)", "private" },
  { "lua/gaugerig/top/x.lua", "box._lid = [[\n]]", "private" },
  { "lua/gaugerig/middle/x.lua", "self._box:_open()", "private" },
  { "lua/gaugerig/middle/x.lua", 'rawget(box, "_lid")', "private" },
  { "harness/include/gaugerig/x.h", '#include "rig/rig.h"', "only public" },
  { "harness/shims/a/x.c", '#include "cell/cell.h"', "only the port" },
  { "harness/shims/b/x.c", '#include "a.h"', "only the port" },
  { "lua/core/x.c", '#include "../../fixtures/firmware/one/board.h"', "nothing above" },
  { "lua/gaugerig/x.lua", 'require "sandbox"', "nothing above" },
  { "lua/gaugerig/x.lua", "require('scripts.one.bench')", "nothing above" },
  { "lua/gaugerig/x.lua", 'dofile(root .. "/scripts/one/bench.lua")', "loads code" },
  { "lua/gaugerig/runner/x.lua", 'name = "lc709205f"', "any one chip" },
  { "scripts/one/x.lua", 'require "gaugerig" require "gaugerig.core"', "only what is public" },
  { "scripts/one/x.lua", 'require "sandbox"', "only what is public" },
  { "scripts/one/x.lua", "print(rig._chips)", "private" },
  { "scripts/one/x.lua", 'gaugerig.new():_check "x"', "private" },
  { "fixtures/firmware/one/x.c", '#include "one/one.h"', "only what is public" },
  { "fixtures/firmware/one/x.c", "#include <rig/rig.h>", "only what is public" },
  { "examples/one/x.ino", "#include <cell/cell.h>", "only what is public" },
  { "examples/two/x.c", '#include "../one/main.h"', "only what is public" },
  { "examples/one/x.lua", 'require "gaugerig.files"', "only what is public" },
  { "examples/new-chip/emulators/three/x.c", '#include "one/one.h"', "no chip uses another" },
}

describe("ci/layering", function()
  local box = Sandbox.for_each_test()

  local function check() return box:shell(shell.quote(Sandbox.checkout .. "/ci/layering")) end

  it("passes a sound tree, and names the line and the rule of each kind of breach", function()
    for path, text in pairs(TREE) do box:write(path, text .. "\n") end
    assert.same({ 0, "" }, { check() })
    for _, breach in ipairs(BREACHES) do
      local path, line, reason = table.unpack(breach)
      local planted = box:write(path, "\n" .. line .. "\n")
      local status, output = check()
      assert.equal(1, status, ("%s in %s"):format(line, path))
      expect.contains(output, path .. ":2: ")
      expect.contains(output, reason)
      os.remove(planted)
    end
  end)
end)
