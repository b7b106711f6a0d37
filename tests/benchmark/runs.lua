-- The commands that the benchmark times. Each says how much work it does, and what it prints once that is done.
local Sandbox = require "sandbox"
local drivers = require "drivers"
local gaugerig = require "gaugerig"
local shell = require "gaugerig.shell"

local DAY_S, YEAR_S = 86400, 365.25 * 86400
local DISCHARGED_MAH = 900

local sources = Sandbox.checkout .. "/tests/benchmark/"
local programs = Sandbox.command:gsub("gaugerig$", "tests/benchmark/")

local runs = { stopwatch = programs .. "stopwatch" }

function runs.build_firmware(box)
  box:expect(0, "cc", "-O2", "-o", "reads.so", sources .. "word_reads.c", sources .. "crc_table.c")
  box:expect(0, "cc", "--hal", "arduino", "-o", "logger.so", sources .. "logger.ino")
  box:expect(0, "cc", "-DBUG_WRAP_16", "-o", "slowest.so", drivers.path "lc_fast_loop.c")
  box:write("crc.h", assert(io.open(sources .. "crc.h")):read "a")
  local status, output = box:shell(("CPATH=. %s && avr-objcopy -O binary logger.elf logger.bin")
    :format(shell.join { Sandbox.checkout .. "/examples/arduino/build-image", sources .. "logger.ino", "logger.elf" }))
  assert(status == 0, output)
end

local function scenario(name, firmware, ...)
  return { Sandbox.command, "run", sources .. "work.lua", "--filter", name, "--firmware", firmware, ... }
end

local function reads(words)
  return function(amount)
    local count = math.ceil(amount)
    return { amount = count, proof = "%f[%d]" .. count .. " good reads",
      words = { "env", "READ_COUNT=" .. count, table.unpack(words) } }
  end
end

runs.in_process = reads(scenario("reads words", "reads.so"))
runs.floor_loop = reads { programs .. "floor_loop_reads" }
runs.floor_table = reads { programs .. "floor_table_reads" }
runs.floor_stored = reads { programs .. "floor_stored_reads" }
runs.umockdev = reads { programs .. "umockdev_peer", programs .. "linux_reads" }
runs.exec = reads { Sandbox.command, "exec", "--chip", "lc709205f", "--", programs .. "linux_reads" }
runs.program = reads(scenario("reads words", programs .. "linux_reads"))

local function discharge(firmware)
  return function(length_s)
    local load_ma = DISCHARGED_MAH * 3600 / math.max(length_s, DAY_S)
    return { amount = length_s, proof = "rsoc=%d", words = scenario("discharge", firmware,
      "--set", ("length=%.3fs"):format(length_s), "--set", "load_ma=" .. load_ma) }
  end
end

runs.host_sketch = discharge "logger.so"
runs.avr_sketch = discharge "logger.elf"

function runs.simavr(length_s)
  return { amount = length_s, proof = "mv=3778 rsoc=3778",
    words = { programs .. "simavr_peer", "logger.bin", length_s .. "" } }
end

function runs.meter(years)
  return { amount = years * YEAR_S, proof = "voltage_mv=%d",
    words = scenario("meter", gaugerig.fixture "meter/careful.so", "--set", ("length=%.6fy"):format(years)) }
end

function runs.forks(amount)
  local count = math.ceil(amount)
  return { amount = count, proof = "%f[%d]" .. count .. " forks", words = { programs .. "fork_peer", count .. "" } }
end

---Its amount is the number in its proof.
function runs.sweep(jobs, ...)
  return { proof = "of (%d+) cases reached", words = { Sandbox.command, "check", "--chip", "lc709205f",
    gaugerig.fixture "lc709205f/careful.so", "-j", jobs .. "", ... } }
end

function runs.slowest_style()
  return { amount = 1, status = 1, proof = "FOUND  stops_polling",
    words = { Sandbox.command, "check", "--chip", "lc709205f", "slowest.so", "-j", "2" } }
end

function runs.own_sweep(isolate, kind)
  return { proof = "(%d+) cases", words = scenario("sweeps", gaugerig.fixture "lc709205f/careful.so",
    "--set", "isolate=" .. tostring(isolate), kind and "--set=kind=" .. kind) }
end

return runs
