-- What the tests of the platform shims share: a gauge on a cell, and ways to call into the firmware beside it.
local Sandbox = require "sandbox"
local assert = require "luassert"
local rigs = require "rigs"

local bench = {}

-- Those of the running test.
local rig, gauge, cell, fw

---Returns the firmware's bytes. For several tests, call it as the file loads: a hook would compile for each.
function bench.build(platform, ...)
  local box <close> = Sandbox.new()
  box:expect(0, "cc", "--hal", platform, "-o", "fw.so", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror", ...)
  return box:read "fw.so"
end

---Returns a new rig, its gauge and its cell.
function bench.power_on(soc_pct)
  rig, gauge, cell = rigs.lc709205f(nil, { capacity_mah = 1000, soc_pct = soc_pct or 60 })
  return rig, gauge, cell
end

function bench.boot(path, pins)
  fw = rig:firmware(path, { pins = pins })
  return fw
end

---Calls a firmware function that returns nothing.
function bench.call_void(...)
  local words = { ... }
  table.insert(words, { returns = "void" })
  fw:call(table.unpack(words))
end

---Returns how long the action took, and its result.
function bench.time_us(action, ...)
  local start_s = rig:now_s()
  local result = action(...)
  return (rig:now_s() - start_s) * 1e6, result
end

---Returns how long a call of a firmware function took, and its result.
function bench.time_ms(...)
  local taken_us, result = bench.time_us(fw.call, fw, ...)
  return taken_us / 1000, result
end

function bench.last_transfer() return table.remove(rig:transfers()) end

local function assert_reply_is_voltage()
  local reply = fw:get("reply", "bytes")
  assert.near(cell:state().voltage_mv, reply[1] | reply[2] << 8, 5)
end

---The call returns 0, and leaves the cell's voltage in the firmware's `reply`.
function bench.assert_reads_voltage(...)
  assert.equal(0, fw:call(...))
  assert_reply_is_voltage()
end

---The last transfer was one whole read of the voltage, into the firmware's `reply`.
function bench.assert_voltage_read()
  local transfer = bench.last_transfer()
  assert.same({ { 0x09 }, 3, "ok" }, { transfer.written, #transfer.reply, transfer.status })
  assert_reply_is_voltage()
end

---Takes a pin low and then high. Returns the firmware's `interrupt_count` after each.
function bench.pulse(pin)
  local counts = {}
  for level = 0, 1 do
    fw:pin(pin):set(level)
    rig:run "1ms"
    counts[level + 1] = fw:get "interrupt_count"
  end
  return counts
end

---An example prints the voltage each second. It leaves out the reading that the fault spoils, and may complain.
function bench.assert_example_works(path, fault, complaint)
  local function assert_prints_voltage(limit)
    assert.near(cell:state().voltage_mv, tonumber(fw:wait_for("voltage_mv=(%d+)", limit)), 5)
  end
  bench.boot(path)
  assert_prints_voltage "2s"
  local first_s = rig:now_s()
  rig:inject(fault)
  if complaint then fw:wait_for(complaint, "1.1s") end
  fw:wait_for("voltage_mv=", "3s")
  assert.near(2, rig:now_s() - first_s, 0.01)
  cell:set { soc_pct = 20 }
  rig:run "15s"
  assert_prints_voltage "1.1s"
end

return bench
